/* Threads that sleep, or wait until another wakes them. What a thread does once it is woken is a
 * step of its own. Deadlines are in virtual time. */
#pragma once

#include "state.h"

/* Gives IL_OK, IL_INTERRUPTED, or IL_UPCALLED after a signal. */
int sleep_until(il_time deadline);

/* Gives IL_OK after expire(), or another status of a wait. In a live run that has deadlocked it
 * returns with `scheduled` cleared, and the caller is to wait for real. */
int wait_until(il_time deadline);

/* Kernel objects are not modelled: the thread passes the baton on, and makes the real call. Unless
 * that is `certain` to block, and to wake nobody first, the next actor is chosen after it. */
long wait_in_kernel(long (*call)(void *arguments, il_time deadline), void *arguments,
                    il_time deadline, bool certain);

/* After a call that may have woken such threads: lets them come out of the kernel. */
void settle(void);

/* End the actor's sleep or wait. */
void expire(struct actor *actor);
void time_out(struct actor *actor);
void break_wait(struct actor *actor); /* for a signal */
void interrupt(struct actor *actor, void (*divert)(void));
bool was_interrupted(const struct actor *actor);

/* A thread's last act. */
void leave_for_good(void);
