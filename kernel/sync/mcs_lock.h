/* Mellor-Crummey and Scott's lock: a queue in which each waiter spins on a flag of its own.
 * Level: any but a preemptible thread. If a prologue takes the lock, everybody must take it inside
 * an interrupt section. */
#pragma once

#include "sync/holder.h"

/* The caller's place in the queue, usually on its stack; needed until the release. */
struct mcs_node {
    struct mcs_node *_Atomic next;
    atomic_bool must_wait;
};

/* All zero is unlocked: struct mcs_lock lock = {.holder.name = "..."}; */
struct mcs_lock {
    struct mcs_node *_Atomic last;
    struct holder holder;
};

void mcs_lock_acquire(struct mcs_lock *lock, struct mcs_node *node);
void mcs_lock_release(struct mcs_lock *lock, struct mcs_node *node);
