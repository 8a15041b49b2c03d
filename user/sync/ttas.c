/* Test, and test and set: wait by reading, which each CPU can do in its own cache, and write only
 * when there is a chance. A release still starts a stampede. */
#include <interlock.h>

#include "locks.h"

void ttas_lock(struct ttas *lock)
{
    while (atomic_exchange_explicit(&lock->taken, true, memory_order_acquire))
        while (atomic_load_explicit(&lock->taken, memory_order_relaxed))
            il_pause();
}

void ttas_unlock(struct ttas *lock)
{
    atomic_store_explicit(&lock->taken, false, memory_order_release);
}
