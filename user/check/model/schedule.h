/* The steps of a run, one after another. */
#pragma once

#include "state.h"

extern struct actor *current; /* who took the last one */

/* Returns when it is the caller's turn to take self->next. */
void take_step(void);

/* Chooses the next step and counts it. Gives its thread, or NULL if a live run has deadlocked. */
struct actor *schedule(void);

/* How many plain accesses the current actor can make before anything has to be decided, at least
 * about others than those; and counting them afterwards. */
uint32_t steps_without_choice(void);
void count_cheap_steps(uint32_t count);

/* Whether another actor might be chosen before the actor's next step. */
bool is_point(const struct actor *actor);
bool has_just_begun(const struct actor *actor);

/* Until there is a second thread there is nothing to choose, and work has a bound of its own. */
static inline bool is_alone(void)
{
    return outcome->threads == 1 && !is_version_1();
}

static inline void add_work(uint32_t work)
{
    *(is_alone() ? &outcome->lone_work : &outcome->work) += work;
}

/* The run has used up half of its bound. */
bool is_endgame(void);
