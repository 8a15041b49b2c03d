/* A sequence of choices, written down so that it is short and survives editing. A run follows one
 * plan as far as that goes, and leaves another, which repeats it. */
#pragma once

#include <stdint.h>

enum { TURN_LIMIT = 8192, PICK_LIMIT = 256 };

/* Let this actor run until it has taken `until` steps of its own, or cannot go on. */
struct turn {
    uint32_t actor, until;
};
#define AS_FAR_AS_IT_CAN UINT32_MAX

/* A liberty: the nth choice within that step of the actor goes this way. The 0th is the step
 * itself, for which the actor has to be woken. */
struct pick {
    uint32_t actor, step, nth, way;
};

/* After the last turn the usual choice is made, or all go in lockstep. */
struct plan {
    uint32_t lockstep, length, pick_count;
    uint32_t lockstep_turn; /* in a plan that a run has left: where lockstep began */
    struct pick picks[PICK_LIMIT];
    struct turn turns[TURN_LIMIT];
};

static inline void plan_clear(struct plan *plan)
{
    plan->lockstep = plan->length = plan->pick_count = 0;
}

void plan_copy(struct plan *to, const struct plan *from);

/* The way that the plan gives for this choice: 0 unless it has a pick for it. */
uint32_t plan_way(const struct plan *plan, struct pick choice);
