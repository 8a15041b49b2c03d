/* A serializer (Atkinson and Hewitt, 1977) is a monitor without signals. One thread has possession
 * at a time. A waiter says what it waits for, and whoever gives up possession looks whether that
 * now holds. The shared thing itself is used outside, in a crowd, so several can be at it together.
 */
#pragma once

#include <interlock.h>
#include <stdbool.h>

struct serializer {
    il_handle
        possession; /* a semaphore; its holder may touch the rest, the queues and the crowds */
    struct serializer_queue *queues;
};

/* First come, first served: only the first waiter's guarantee is looked at. */
struct serializer_queue {
    const char *name; /* what deadlock reports say that its threads wait for */
    struct serializer *serializer;
    struct serializer_waiter *first, *last;
    struct serializer_queue *next;
};

struct crowd {
    struct serializer *serializer;
    int size;
};

/* The names are kept, not copied. Of two queues that could go on, the one made first does. */
void serializer_init(struct serializer *serializer, const char *name);
void serializer_queue_init(struct serializer_queue *queue, struct serializer *serializer,
                           const char *name);
void crowd_init(struct crowd *crowd, struct serializer *serializer);

void serializer_enter(struct serializer *serializer);
void serializer_leave(struct serializer *serializer);

/* The rest need possession. This gives it up, and has it again once the caller is first in the
 * queue and its guarantee holds. Other threads call that, so it may read only what possession
 * protects. */
void serializer_enqueue(struct serializer_queue *queue, bool (*guarantee)(void));

/* Runs the body as one of the crowd, without possession, and then takes that again. */
void crowd_join(struct crowd *crowd, void (*body)(void));

static inline bool crowd_is_empty(const struct crowd *crowd)
{
    return crowd->size == 0;
}

static inline bool serializer_queue_is_empty(const struct serializer_queue *queue)
{
    return !queue->first;
}
