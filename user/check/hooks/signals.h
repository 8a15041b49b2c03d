/* What the other hooks need of those for signal handlers. */
#pragma once

#include <signal.h>
#include <stdbool.h>
#include <stdint.h>

void signals_begin(void);
const char *signal_name(int signal);

/* The caller sets this action. */
void signal_is_caught(int signal, const struct sigaction *action);

/* Where the caller has last announced an access that is volatile. */
extern __thread uintptr_t volatile_site;

/* A handler leaves by exit or a jump, so what it has interrupted stays undone. */
void handler_may_not_return(void);

/* Gives FLAGS if the caller's present access is a handler's, and one that C allows it. */
unsigned handlers_flag(size_t size, uintptr_t site);

/* Before and after the step of a call that needs this lock of the library's. */
void will_need_lock(const void *lock, uintptr_t site);
void needs_lock(const void *lock);
