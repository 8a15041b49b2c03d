/* Waiting for several semaphores, mutexes and events at once. The caller has set each waiter's
 * queue, no two alike. The thread stands in every queue like any other waiter. Both functions give
 * what mutex_lock gives. Level: epilogue. May block. */
#pragma once

#include "sync/wait_queue.h"

/* Takes one, the first if several are free, and stores its place in *index. */
enum il_status wait_any(struct waiter *waiters, unsigned count, deadline_t deadline, size_t *index);

/* Takes all at one instant. It holds none while it waits, so others may pass it meanwhile. */
enum il_status wait_all(struct waiter *waiters, unsigned count, deadline_t deadline);
