/* A lock with an owner, who alone may unlock it and who inherits the waiters' priority. It goes
 * straight to the first waiter, so nobody overtakes. Level: epilogue, in a system call or kernel
 * thread; an epilogue is no thread and can own nothing. */
#pragma once

#include "sync/wait_queue.h"

struct mutex {
    struct wait_queue queue; /* its owner is the mutex's */
    unsigned depth;          /* how often the owner has locked it again */
    bool recursive;
    bool owner_died;
    uintptr_t taken_at; /* in ring 3, for reports */
};

/* Flags: IL_MUTEX_RECURSIVE, IL_MUTEX_NO_INHERITANCE. Keeps the pointer to the name. Level: any. */
void mutex_init(struct mutex *mutex, const char *name, unsigned flags);

/* The caller owns the mutex after IL_OK, and after IL_OWNER_DIED. Fails with IL_ALREADY_OWNER, or
 * as wait_queue_wait does. A try is a lock with the deadline IL_NO_WAIT. May block. */
enum il_status mutex_lock(struct mutex *mutex, deadline_t deadline);

/* IL_NOT_OWNER for anybody else. */
enum il_status mutex_unlock(struct mutex *mutex);

/* What the owner that has just got the mutex is told: IL_OK, or once IL_OWNER_DIED. */
enum il_status mutex_inspect(struct mutex *mutex);

/* For a thread that ends: passes its mutexes on and leaves it the owner of nothing. Pauses. */
void mutex_abandon_all(struct thread *thread);
