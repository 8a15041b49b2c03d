/* The wheel of kernel/experiments, one ring further out: each notch is a SIGUSR1. */
#pragma once

#include <signal.h>

#include "../common/demo.h"

extern sigset_t only_the_wheel; /* for pthread_sigmask */

/* `notch` is called by the handler. `collect` sleeps until there is a notch, and gives all since
 * its last call. This gives the verdict. */
void turn_wheel(void (*notch)(void), int (*collect)(void));

/* Bad luck on demand, like let_others_step: the signal is sent just now. Under `explore`, another
 * thread sends it at any time instead. */
void a_signal_comes(const char *when);

void masked(void), self_pipe(void), racy(void), with_pause(void);
