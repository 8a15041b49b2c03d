/* A process's descriptors, and its working folder. */
#pragma once

#include "servers/posix/file/file.h"

struct descriptor {
    struct file *file; /* NULL if the number is free */
    bool closes_on_exec;
};

/* Opens the three streams. */
bool descriptors_init(struct process *process);
bool descriptors_inherit(struct process *child, const struct process *parent);
void descriptors_close_on_exec(struct process *process);
void descriptors_end(struct process *process);

static inline struct file *descriptor_file(const struct process *process, long number)
{
    return number >= 0 && number < process->descriptor_count ? process->descriptors[number].file
                                                             : NULL;
}

/* Sets call->file, unless an earlier try has. */
static inline long descriptor_hold(struct call *call, int number)
{
    if (!call->file && (call->file = descriptor_file(call->process, number)))
        call->file->uses++;
    return call->file ? 0 : -EBADF;
}

/* The lowest free number from `least` on, for which there is then room. */
long descriptor_find_free(struct process *process, int least);

/* Adds a use of the file, under a number that descriptor_find_free has given. */
long descriptor_set(struct process *process, long number, struct file *file, bool closes_on_exec);

/* Has the process a descriptor that reads the node, or that writes it? */
bool descriptors_reach(const struct process *process, const struct node *node, bool writes);
