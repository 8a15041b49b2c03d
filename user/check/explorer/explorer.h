/* The explorer's parts. */
#pragma once

#include "../run.h"

/* Runs the program once, in a new process, as `run` says. */
void subject_init(il_handle memory);
const struct result *subject_run(enum strategy strategy);
bool has_failed(const struct result *result);
void plan_copy(struct plan *to, const struct plan *from);

/* Puts the schedule of the last run into run->plan. */
void plan_from_last_run(void);

/* The systematic search. search_next prepares run->plan, or gives false if it has no more. */
bool search_init(void);
bool search_next(void);
void search_digest(void);

/* Every schedule with at most this many preemptions has been covered. It may be -1, or this: */
enum { EVERY_SCHEDULE = 255 };
int search_covered(void);

/* The search for new states. frontier_next prepares run->plan by run->seed. */
bool frontier_init(void);
void frontier_next(void);
void frontier_digest(void);

/* Turns the failure of the last run into a simpler run->plan that fails in the same way. Gives
 * false if the failure does not repeat. */
bool shrink(void);
