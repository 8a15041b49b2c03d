#include "queue.h"

long queue_length(struct queue *queue)
{
    return stm_read(&queue->added) - stm_read(&queue->removed);
}

void queue_add(struct queue *queue, long item)
{
    if (queue_length(queue) == QUEUE_SLOTS)
        stm_retry();
    long added = stm_read(&queue->added);
    stm_write(&queue->items[added % QUEUE_SLOTS], item);
    stm_write(&queue->added, added + 1);
}

long queue_remove(struct queue *queue)
{
    if (queue_length(queue) == 0)
        stm_retry();
    long removed = stm_read(&queue->removed);
    stm_write(&queue->removed, removed + 1);
    return stm_read(&queue->items[removed % QUEUE_SLOTS]);
}
