/* The C library's mutex and condition variable, compiled into a check under other names. So the
 * check can get between their steps, while the library that it uses itself stays as it is. */
#pragma once

/* NOLINTBEGIN(bugprone-suspicious-include, bugprone-reserved-identifier) */
#define __lock_wait own_lock_wait
#define __mutex_lock own_lock_any_kind
#define __mutex_unlock own_unlock_any_kind
#define pthread_mutex_lock own_lock
#define pthread_mutex_unlock own_unlock
#define pthread_mutex_clocklock own_clocklock
#define pthread_cond_wait own_wait
#define pthread_cond_clockwait own_clockwait
#define pthread_cond_signal own_signal
#define pthread_cond_broadcast own_broadcast
#include "../../user/libc/sync/condition.c"
#include "../../user/libc/sync/lock.c"
#define acquire acquire_own_mutex /* a solution may well have a function of that name */
#include "../../user/libc/sync/mutex.c"
/* NOLINTEND(bugprone-suspicious-include, bugprone-reserved-identifier) */
