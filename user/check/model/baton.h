/* The program's threads are the kernel's, on one CPU, and only the one that holds the baton runs.
 */
#pragma once

#include "reset.h"

void give_baton(struct actor *next); /* NULL is nobody */
void await_baton(void);
void pass_baton(struct actor *next);

/* A thread that has a carrier waits there. */
struct carrier **carrier_of(const struct actor *actor);
void take_from(uint32_t *baton);

/* A thread's last act. With a carrier it then waits for the next run, and else it returns. */
void pass_baton_for_good(struct actor *next);
_Noreturn void hand_over_for_good(uint32_t *baton);

/* With the baton, the thread drops what it does and calls this instead. */
void divert_on_baton(struct actor *actor, void (*divert)(void));

/* Lets every thread make the call that it is held before, so that the kernel sees the deadlock. */
void release_all(void);
