#include "sync/tas_lock.h"

/* lab spinlocks: begin */
void tas_lock_acquire(struct tas_lock *lock)
{
    holder_check_acquire(&lock->holder);
    /* Acquire pairs with the release below: we see all that the last holder wrote. */
    while (atomic_exchange_explicit(&lock->taken, true, memory_order_acquire))
        cpu_pause();
    holder_set(&lock->holder);
}

void tas_lock_release(struct tas_lock *lock)
{
    holder_clear(&lock->holder);
    atomic_store_explicit(&lock->taken, false, memory_order_release);
}
/* lab spinlocks: end */
