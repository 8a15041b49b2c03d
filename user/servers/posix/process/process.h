/* Processes and threads as POSIX knows them. A process's id is the kernel's. It gets its record
 * when it first calls, or is first spoken of. */
#pragma once

#include "servers/posix/core/call.h"

struct job {
    struct list link;
    pid_t id;
    il_handle handle;
    unsigned process_count;
    size_t charged; /* core/quota.c */

    /* core/watch.c */
    enum { JOB_QUIET, JOB_BUSY, JOB_CALMING } activity;
    bool is_held;
    il_time next_look;
};

struct pending {
    uint64_t set;
    uint64_t for_group;  /* those of them that the process's whole group was sent */
    struct list signals; /* in the order of their arrival */
};

struct thread {
    struct list link;
    uint32_t id;
    struct call call;

    /* signals.c */
    uint64_t mask;
    struct pending pending;
    bool is_poked;
};

enum { NO_GROUP = 0 }; /* of a child whose fork is not finished: no signal reaches it */

struct process {
    struct list link;
    struct process *next_in_bucket;
    pid_t id, group, session;
    il_handle handle;
    struct job *job;
    struct list threads;
    unsigned thread_count;

    /* family.c */
    struct process *parent; /* NULL for an orphan, and for one that no fork made */
    struct list children, sibling_link;
    struct list waiters, births;
    bool is_forked, has_execed, is_stopped;
    bool is_dying, is_zombie; /* the first from the kill on, the second from the obituary on */
    int news, news_status;    /* for its parent's wait: a CLD_ code or 0, and what goes with that */
    int signal_at_orphaning;
    il_time cpu_time, children_time;

    /* signals.c and timer.c */
    struct sigaction actions[NSIG];
    uint64_t caught;
    uint64_t inherited_mask; /* stands in for that of a child's thread, until that calls */
    struct pending pending;
    unsigned pending_count;
    struct list sleepers; /* in sigsuspend and sigwait */
    struct list timers;

    /* ../file */
    struct descriptor *descriptors;
    int descriptor_count;
    struct node *folder;
    mode_t umask;

    /* ../ipc */
    struct list adjustments, attachments;
};

extern struct list jobs, processes;

/* NULL if it has no record. Zombies have. */
struct process *process_find(pid_t id);

/* Makes a record if there is none. */
long process_get(pid_t id, struct process **found);

/* Gives back all that it holds, and leaves a zombie. */
void process_bury(const struct il_obituary *obituary);
void process_forget(struct process *zombie);

struct thread *thread_find(const struct process *process, uint32_t id);

/* Makes a record, with that mask, if there is none. NULL without memory. */
struct thread *thread_get(struct process *process, uint32_t id, uint64_t mask);
void thread_forget(struct thread *thread);
