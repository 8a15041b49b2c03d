/* A signal is to a thread what an interrupt is to the kernel: its handler may come before any step.
 * The POSIX server decides who gets it; here that thread is made to ask for it. */
#pragma once

#include "state.h"

/* Before its next step the actor looks for signals, and waits while its process is stopped. */
void signal_poke(struct actor *actor, bool breaks_wait);
void signal_let_go_on(struct actor *actor);

/* A poked actor has been chosen, so its step is put off. */
void signal_puts_off(struct actor *actor);

/* In that thread: runs the handlers, and announces the step again, with the gate that it had. */
void signal_comes_first(const int32_t *gate);

/* After a wait or a request, where no step would come in time. */
void signals_arrive(void);

/* Has the library take its signals. */
extern void (*signal_handler)(const struct step *put_off);
