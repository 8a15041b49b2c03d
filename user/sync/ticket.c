/* The ticket lock: draw a number with fetch and add, and wait until it is called. Strictly fair,
 * which has a price: if the next in line is preempted, everybody waits for it. */
#include <interlock.h>

#include "locks.h"

void ticket_lock(struct ticket *lock)
{
    unsigned mine = atomic_fetch_add_explicit(&lock->next, 1, memory_order_relaxed);
    while (atomic_load_explicit(&lock->serving, memory_order_acquire) != mine)
        il_pause();
}

void ticket_unlock(struct ticket *lock)
{
    atomic_fetch_add_explicit(&lock->serving, 1, memory_order_release);
}
