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

/* In a job. The last says what the actor's request waits for, if it does. */
bool is_first_process(const struct process *process);
bool first_process_has_ended(void);
bool first_process_has_failed(void);
bool is_first_thread(const struct actor *actor); /* of its process; without a job too */
bool is_stopped(const struct actor *actor);
bool describe_request(const struct actor *actor, char text[IL_LOG_SIZE]);

/* Is told of each thread that ends with its process. */
extern void (*end_handler)(const struct actor *actor);

/* Two states are taken for equal if memory is, and this sum. So whoever keeps something elsewhere
 * that can change what happens, or what is found, adds a hash of it. */
extern uint64_t hidden_state;

/* The model only sees that a run does not end. What that means is for these, which conclude it. */
extern struct endless_handlers {
    void (*only_spinning)(void);
    void (*at_bound)(uint32_t endgame_step);
    void (*job_stands_still)(void); /* returns if that is just its end */
} endless_handlers;
