/* Test and set: write "taken" and learn what was there, in one step. Every attempt is a write, so
 * waiters keep tearing the cache line from each other and from the holder. */
#include <interlock.h>

#include "locks.h"

void tas_lock(struct tas *lock)
{
    while (atomic_exchange_explicit(&lock->taken, true, memory_order_acquire))
        il_pause();
}

void tas_unlock(struct tas *lock)
{
    atomic_store_explicit(&lock->taken, false, memory_order_release);
}
