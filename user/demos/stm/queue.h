/* A bounded queue with no lock and no condition variable. Each operation is a transaction body, so
 * any of them can be joined into a larger one. */
#pragma once

#include <sync/stm.h>

enum { QUEUE_SLOTS = 2 };

struct queue {
    stm_word added, removed, items[QUEUE_SLOTS];
};

/* For use inside a transaction. They retry while the queue is full, or empty. */
void queue_add(struct queue *queue, long item);
long queue_remove(struct queue *queue);
long queue_length(struct queue *queue);
