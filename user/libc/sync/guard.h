/* The lock around the library's own data. Its holder inherits priority, and is not cancelled. */
#pragma once

#include <bits/thread_types.h>

void __guard_enter(struct __guard *guard);
void __guard_leave(struct __guard *guard);
