/* Test and test-and-set: while the lock is taken, waiters only read it.
 * Level: any but a preemptible thread. If a prologue takes the lock, everybody must take it inside
 * an interrupt section. */
#pragma once

#include "sync/holder.h"

/* All zero is unlocked: struct ttas_lock lock = {.holder.name = "..."}; */
struct ttas_lock {
    atomic_bool taken;
    struct holder holder;
};

void ttas_lock_acquire(struct ttas_lock *lock);
void ttas_lock_release(struct ttas_lock *lock);
