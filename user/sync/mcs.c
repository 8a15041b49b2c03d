/* Mellor-Crummey and Scott (1991). Waiters form a list and each spins on its own node, so a release
 * disturbs one CPU only. As fair as the ticket lock. */
#include <interlock.h>

#include "locks.h"

void mcs_lock(struct mcs *lock, struct mcs_node *mine)
{
    mine->next = NULL;
    mine->waiting = true;
    struct mcs_node *ahead = atomic_exchange(&lock->last, mine);
    if (!ahead)
        return;
    ahead->next = mine;
    while (mine->waiting)
        il_pause();
}

void mcs_unlock(struct mcs *lock, struct mcs_node *mine)
{
    struct mcs_node *expected = mine;
    if (atomic_compare_exchange_strong(&lock->last, &expected, NULL))
        return;
    while (!mine->next) /* somebody has queued, and is about to tell us */
        il_pause();
    mine->next->waiting = false;
}
