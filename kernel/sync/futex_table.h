/* Finds the wait queue of a futex word. Level: epilogue. */
#pragma once

#include "mem/user.h"
#include "sync/wait_queue.h"

/* NULL if the word has no queue, and so no waiter. */
struct wait_queue *futex_table_find(user_address word);

/* Gives the word a queue if it has none. NULL only for shared memory that is not mapped. */
struct wait_queue *futex_table_get(user_address word);
