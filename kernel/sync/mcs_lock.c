#include "sync/mcs_lock.h"

/* lab spinlocks: begin */
void mcs_lock_acquire(struct mcs_lock *lock, struct mcs_node *node)
{
    holder_check_acquire(&lock->holder);
    node->next = NULL;
    node->must_wait = true;
    struct mcs_node *predecessor = atomic_exchange(&lock->last, node);
    if (predecessor) {
        predecessor->next = node;
        while (node->must_wait)
            cpu_pause();
    }
    holder_set(&lock->holder);
}

void mcs_lock_release(struct mcs_lock *lock, struct mcs_node *node)
{
    holder_clear(&lock->holder);
    struct mcs_node *expected = node;
    if (atomic_compare_exchange_strong(&lock->last, &expected, NULL))
        return;
    /* Somebody has joined the queue, but may not have told us yet:
     *     successor                    we
     *     exchange(last, its node)
     *                                  last is not our node, yet next is NULL
     *     our node->next = its node                                            */
    while (!node->next)
        cpu_pause();
    node->next->must_wait = false;
}
/* lab spinlocks: end */
