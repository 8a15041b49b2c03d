/* A timer: an automatic event that the clock sets. */
#pragma once

#include "object/object.h"
#include "sync/event.h"

struct timer {
    struct object object;
    struct event expired;
    struct timeout timeout;
    il_time first, period;
};

#define TIMER_SHORTEST_PERIOD (100 * IL_MICROSECOND)

extern const struct object_type timer_type;

/* NULL without memory. */
struct object *timer_create(void);
void timer_set(struct timer *timer, deadline_t first, il_time period);
