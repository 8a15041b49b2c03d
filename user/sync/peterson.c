/* Peterson (1981). Announce yourself, then let the other go first. If both do so at once, the one
 * who gave way last waits. */
#include <interlock.h>

#include "locks.h"

void peterson_lock(struct peterson *lock, int me)
{
    int other = 1 - me;
    atomic_store_explicit(&lock->interested[me], true, memory_order_seq_cst);
    atomic_store_explicit(&lock->turn, other, memory_order_seq_cst);
    while (lock->interested[other] && lock->turn == other)
        il_pause();
}

void peterson_unlock(struct peterson *lock, int me)
{
    atomic_store_explicit(&lock->interested[me], false, memory_order_release);
}
