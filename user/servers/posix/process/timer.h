/* A process's timers, which send it signals: alarm's, setitimer's and timer_create's. */
#pragma once

#include "servers/posix/process/process.h"

void timers_expire(void);

/* When the first one is due that will send a signal; IL_FOREVER if none is. */
il_time timers_first(const struct process *process);

/* Is one set that runs while the process waits, and whose signal counts? */
bool timers_can_wake(const struct process *process);

/* Those from that id on. */
void timers_delete(struct process *process, int first);

/* A timer's signal is being taken: brings its overruns up to this instant, and remembers them. */
void timer_is_heard(struct process *process, siginfo_t *info);
