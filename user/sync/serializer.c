/* Possession is passed like a baton, so a guarantee that was seen to hold still does when its
 * waiter runs. Waiters come before newcomers. */
#include "serializer.h"

#include <assert.h>

struct serializer_waiter {
    bool (*guarantee)(void);
    il_handle baton; /* a semaphore of its own */
    struct serializer_waiter *next;
};

void serializer_enter(struct serializer *serializer)
{
    il_semaphore_down(serializer->possession);
}

/* Here is the signal that nobody has to write. */
void serializer_leave(struct serializer *serializer)
{
    for (struct serializer_queue *queue = serializer->queues; queue; queue = queue->next) {
        struct serializer_waiter *first = queue->first;
        if (first && first->guarantee()) {
            queue->first = first->next;
            il_semaphore_up(first->baton);
            return;
        }
    }
    il_semaphore_up(serializer->possession);
}

void serializer_enqueue(struct serializer_queue *queue, bool (*guarantee)(void))
{
    struct serializer_waiter self = {guarantee, il_semaphore_create(queue->name, 0), NULL};
    assert(self.baton >= 0);
    if (queue->first)
        queue->last->next = &self;
    else
        queue->first = &self;
    queue->last = &self;
    serializer_leave(queue->serializer); /* perhaps to ourselves */
    il_semaphore_down(self.baton);
    il_close(self.baton);
}

void crowd_join(struct crowd *crowd, void (*body)(void))
{
    crowd->size++;
    serializer_leave(crowd->serializer);
    body();
    serializer_enter(crowd->serializer);
    crowd->size--;
}

void serializer_init(struct serializer *serializer, const char *name)
{
    *serializer = (struct serializer){.possession = il_semaphore_create(name, 1)};
    assert(serializer->possession >= 0);
}

void serializer_queue_init(struct serializer_queue *queue, struct serializer *serializer,
                           const char *name)
{
    *queue = (struct serializer_queue){.name = name, .serializer = serializer};
    struct serializer_queue **end = &serializer->queues;
    while (*end)
        end = &(*end)->next;
    *end = queue;
}

void crowd_init(struct crowd *crowd, struct serializer *serializer)
{
    *crowd = (struct crowd){.serializer = serializer};
}
