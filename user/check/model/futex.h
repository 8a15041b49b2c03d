/* Futexes. The C library's locks really run, and all their waiting comes down to these. So here
 * is the freedom that POSIX gives them: any waiter may be the one to wake, and some for no reason.
 */
#pragma once

#include "state.h"

int futex_wait(const void *word, uint32_t expected, il_time deadline, uint32_t owner);
int futex_wake(const void *word, uint32_t count);
int futex_requeue(const void *word, uint32_t count, const void *target);

/* A process has ended, so those who wait for a robust mutex look again. */
void futex_wake_robust(void);

/* How many have waited longer on the same word. */
uint32_t futex_place(const struct actor *waiter);

/* Those who were woken from this word run on now, even if only to block on their mutex. */
void futex_let_leave(const void *word);

/* The caller's waits on this word may end spuriously. NULL takes that back. */
void futex_allow_spurious(const void *word);
bool may_wake_spuriously(const struct actor *actor);
