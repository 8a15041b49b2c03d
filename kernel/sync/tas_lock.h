/* The test-and-set spinlock: the simplest. Every try writes, so waiters fight over the cache line.
 * Level: any but a preemptible thread. If a prologue takes the lock, everybody must take it inside
 * an interrupt section. */
#pragma once

#include "sync/holder.h"

/* All zero is unlocked: struct tas_lock lock = {.holder.name = "..."}; */
struct tas_lock {
    atomic_bool taken;
    struct holder holder;
};

void tas_lock_acquire(struct tas_lock *lock);
void tas_lock_release(struct tas_lock *lock);
