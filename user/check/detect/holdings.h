/* Who holds which lock, and who waits for what. Several detectors read this. */
#pragma once

#include "watch.h"

/* A lock, a semaphore or the like, for as long as its address is its own. */
struct object {
    struct object *next;
    uintptr_t address; /* its place */
    uint32_t serial;
    struct hold *holds;
    bool is_semaphore;
    uint32_t units;
    bool is_shareable;          /* it was initialized for several processes */
    const struct process *user; /* the last */
};

struct hold {
    struct hold *outer, *beside; /* among the thread's, and among the lock's */
    struct object *lock;
    const struct actor *actor; /* NULL once the thread has ended */
    uint32_t thread, ended_at_moment;
    uintptr_t site;
    bool is_shared;
};

struct waiting {
    struct wait wait;
    uintptr_t site;
    uint32_t moment; /* at which it began */
};

struct object *object_at(const void *address);
const struct object *semaphore_at(const void *address); /* NULL if it is none */
const struct hold *holds_on(const void *lock);
const struct hold *holds_of(const struct actor *actor); /* the innermost first */
const struct waiting *waiting_of(const struct actor *actor);

/* Orders the beginnings of waits and the like, in an observed run too. */
uint32_t next_moment(void);

void holdings_wait(struct wait wait);
void holdings_take(const void *lock, bool is_shared);
bool holdings_release(const void *lock, bool only_own); /* false if nothing was held */
void holdings_orphan(const struct actor *ended);
void holdings_inherit(const struct actor *child, uintptr_t tag);
void holdings_forget(uintptr_t address, size_t size, void (*gone)(uint32_t serial));
