/* A search for new states, for lock-free code that breaks only after many preemptions.
 *
 * A random schedule has to get all of them right at once. So we keep the shortest known way to each
 * state at a glance. A run goes back to a state that few have started from, and wanders on. Each
 * has to get only one or two right.
 *
 * Where the states are too many for that, bugs tend to lie at the extremes. So for each number of
 * writes we also keep the ways to the greatest and the least sum of values, and favour those. */
#pragma once

#include "../model/choice.h"

enum { LANDMARK_LIMIT = 256 };

/* A state that a run has passed: in its last turn so far, at that actor's step `until`. */
struct landmark {
    struct glance glance;
    uint32_t steps, turns, until;
};

struct landmarks {
    uint32_t count;
    struct landmark passed[LANDMARK_LIMIT];
};

/* A run's side, in wander.c. */
extern const struct strategy wandering;

/* The explorer's, in frontier.c: it prepares the plan by the run's seed, and reads the landmarks.
 */
void frontier_attach(void);
void frontier_next(void);
void frontier_digest(void);
