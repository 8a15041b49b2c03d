/* The machinery under a round: runs one CPU at a time, counts instructions, and disturbs those that
 * the plan names. */
#pragma once

#include "experiments/support/round.h"

enum { STEPPED_CPUS = 3 };

/* Only the instructions of actors and rivals count, and only actors are interrupted. */
enum role { ROLE_NONE, ROLE_ACTOR, ROLE_RIVAL };

/* `gates` has one, or NULL, for each kind of disturbance before NEXT_CPU. Kind k gets the vector
 * VECTOR_SPARE + k. */
void stepper_prepare(struct round *round, enum role (*current_role)(void), struct gate **gates);

/* From now on the calling CPU is stepped, across thread switches too, and runs only in its turn.
 * The first turn is CPU 0's. */
void stepper_join(void);
void stepper_await(unsigned cpu); /* until it has joined */
void stepper_leave(void);

/* Lets all CPUs run freely again. */
void stepper_stop(void);
