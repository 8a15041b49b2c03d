/* What a detector may ask about a run. Nothing here changes it. */
#pragma once

#include "actor.h"

/* It waits without a deadline, and has not been woken. This holds in an observed run too. */
bool is_blocked(const struct actor *actor);

/* See progress.h. */
bool is_spinning(const struct actor *actor);
uint32_t last_change_by(const struct actor *actor);

uint32_t futex_waiters(const void *word);
const void *futex_word_of(const struct actor *waiter);

extern bool in_lockstep;

/* Two states are taken for equal if memory is, and this sum. So whoever keeps something elsewhere
 * that can change what happens, or what is found, adds a hash of it. */
extern uint64_t hidden_state;

/* The model only sees that a run does not end. What that means is for these, which conclude it. */
extern struct endless_handlers {
    void (*only_spinning)(void);
    void (*at_bound)(uint32_t endgame_step);
} endless_handlers;
