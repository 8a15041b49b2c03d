/* An open file: what descriptors share after dup and fork. */
#pragma once

#include <poll.h>

#include "servers/posix/file/tree.h"

struct file {
    struct node *node;
    unsigned uses;
    int flags; /* of open */
    off_t offset;
};

/* `offset` is POSIX_OWN_OFFSET unless the type can seek. */
typedef long transfer(struct call *call, struct file *file, address data, size_t size,
                      off_t offset);

/* All but `read` and `write` may be missing. */
struct file_type {
    transfer *read, *write;
    bool can_seek;
    int (*readiness)(const struct file *); /* as poll's bits; else it is always ready */
    long (*opened)(struct file *);
    long (*settle)(struct call *, struct file *); /* the rest of an open, which may have to wait */
    void (*closed)(struct file *);
    void (*destroy)(struct node *);
};

extern const struct file_type regular_type, folder_type, pipe_type, mqueue_type, stream_type,
    zero_type;

static inline bool file_can_read(const struct file *file)
{
    return (file->flags & O_ACCMODE) != O_WRONLY;
}

static inline bool file_can_write(const struct file *file)
{
    return (file->flags & O_ACCMODE) != O_RDONLY;
}

/* With one use, the caller's. */
long file_open(struct node *node, int flags, struct file **opened);

/* The last use may fail to reach the host. */
long file_release(struct file *file);

long file_give_zeros(struct call *call, address to, size_t size);

/* regular.c */
long regular_resize(struct node *node, size_t size);

/* lock.c: `owner` is a process for record locks, and an open file for flock's. */
void locks_release(struct node *node, const void *owner);

/* poll.c: the calls that wait for any of several files. */
extern struct list pollers;

/* pipe.c */
enum { PIPE_SIZE = 64 * 1024 };

/* ../ipc/mqueue.c */
void mqueue_forget_notice(struct node *node, const struct process *process);
