/* The wait-for graph: threads wait in queues, and queues have owners. Level: epilogue. */
#pragma once

#include "sync/inheritance.h"
#include "sync/wait_queue.h"

/* `owner` may be NULL. */
void ownership_set(struct wait_queue *queue, struct thread *owner);

/* The one thread that must act before this one can go on; NULL if there is no such thread, or if
 * the wait will time out. */
struct thread *ownership_blocker(const struct thread *thread);

/* Registered by diag/: called with one thread of a cycle of owners, when that forms. */
extern void (*ownership_cycle_handler)(struct thread *member);

/* For whoever changes the waiters of a queue. */
void ownership_waiter_came(struct wait_queue *queue);
void ownership_review_loan(const struct wait_queue *queue);

static inline void ownership_waiters_changed(const struct wait_queue *queue)
{
    if (unlikely(queue->owner) && queue->inherits)
        ownership_review_loan(queue);
}
