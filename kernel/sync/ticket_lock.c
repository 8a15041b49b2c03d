#include "sync/ticket_lock.h"

/* lab spinlocks: begin */
void ticket_lock_acquire(struct ticket_lock *lock)
{
    holder_check_acquire(&lock->holder);
    unsigned ticket = atomic_fetch_add_explicit(&lock->next_ticket, 1, memory_order_relaxed);
    /* Acquire pairs with the release below. */
    while (atomic_load_explicit(&lock->now_serving, memory_order_acquire) != ticket)
        cpu_pause();
    holder_set(&lock->holder);
}

void ticket_lock_release(struct ticket_lock *lock)
{
    holder_clear(&lock->holder);
    /* Only the holder writes this, so a load and a store will do. */
    unsigned mine = atomic_load_explicit(&lock->now_serving, memory_order_relaxed);
    atomic_store_explicit(&lock->now_serving, mine + 1, memory_order_release);
}
/* lab spinlocks: end */
