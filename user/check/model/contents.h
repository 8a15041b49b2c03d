/* Recognizing a state that another order has reached before.
 *
 * Three threads that add to a counter four times each can take its lock in 34,650 orders, none of
 * which commute; yet there are only a few hundred states on the way. A state is all of memory, each
 * thread's frames and call, and what could still turn out to be a race. Where we cannot be sure to
 * have it all, or it is too large to hash, only histories are compared. */
#pragma once

#include "state.h"

/* The program's code is all checked, and so keeps nothing in a register across a call. */
extern bool contents_are_comparable;

/* The caller is about to wait for its turn. */
void contents_note_step(void);

/* The library function that it is in will keep this in a variable. */
void contents_add_to_call(uint64_t value);

/* It is in the middle of a statement, with values in registers. */
void contents_hold_registers(bool holds);

/* From here on, more than the contents decides what happens: time, for instance. */
void contents_are_not_all(void);
