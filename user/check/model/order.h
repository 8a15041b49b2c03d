/* Happens-before, by vector clocks. A thread's clock says, for every thread, up to which of that
 * one's moments everything is ordered before its present. */
#pragma once

#include "actor.h"

struct clock {
    uint32_t *times; /* by slot */
    uint32_t length, room;
    uintptr_t name; /* the same in every run */
    struct clock *older;
};

/* Under --model c11 each slot has a second time, its *view*: up to where the thread's stores and
 * loads limit what can still be read. Seq_cst fences pass views on, yet order nothing. */
extern uint32_t clock_stride;

static inline uint32_t clock_get(const struct clock *clock, uint32_t slot)
{
    return slot * clock_stride < clock->length ? clock->times[slot * clock_stride] : 0;
}

static inline uint32_t clock_view(const struct clock *clock, uint32_t slot)
{
    return 2 * slot < clock->length ? clock->times[2 * slot + 1] : 0;
}

void clock_join(struct clock *clock, const struct clock *other);
void clock_join_views(struct clock *clock, const struct clock *other);
void clock_clear(struct clock *clock);

/* A thread's own. It ticks after each release, so that what follows is not taken to precede. */
struct clock *clock_of(const struct actor *actor);
void clock_tick(const struct actor *actor);

/* What the caller did before a release comes before what any thread does after a later acquire. */
void order_release(uintptr_t object);
void order_release_for(const struct actor *actor, uintptr_t object);
void order_acquire(uintptr_t object);

/* The address is now another object's. */
void order_forget(uintptr_t object);

/* The caller has created this thread. */
void order_start(const struct actor *child);

/* Whether all that a thread did, up to its last release, comes before the caller's present. */
bool order_is_past(const struct actor *ended);

/* From now on it does, for every thread of the process. */
void order_after_all(const struct process *process);

/* A hash of the clocks that a moment comes before, or 0 if it does before every thread that lives.
 * That is all that the moment can still mean for a race. Each clock costs one of the budget. */
uint64_t order_knowers(uint32_t slot, uint32_t time, long *budget);
