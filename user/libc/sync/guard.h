/* The lock around the library's own data. Its holder inherits priority, and is neither cancelled
 * nor interrupted by a signal handler. */
#pragma once

#include <bits/thread_types.h>

void __guard_enter(struct __guard *guard);
void __guard_leave(struct __guard *guard);

/* For the small tables that are seldom used. */
extern struct __guard __library_guard;
