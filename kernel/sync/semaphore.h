/* Dijkstra's counting semaphore. A unit goes straight to the first waiter, so nobody overtakes. */
#pragma once

#include "sync/wait_queue.h"

struct semaphore {
    unsigned value;
    struct wait_queue queue;
};

/* Keeps the pointer to the name. Level: any. */
void semaphore_init(struct semaphore *semaphore, const char *name, unsigned value);

/* P: takes one unit, waiting until there is one. Fails as wait_queue_wait does.
 * Level: epilogue, in a system call or kernel thread. May block. */
enum il_status semaphore_down(struct semaphore *semaphore, deadline_t deadline);

/* Takes one unit if there is one. Level: epilogue. Never blocks. */
bool semaphore_try_down(struct semaphore *semaphore);

/* V: gives one unit; IL_LIMIT if the value is at its greatest. Level: epilogue. Never blocks, so an
 * interrupt's epilogue may call it. */
enum il_status semaphore_up(struct semaphore *semaphore);
