#pragma once

#include "../common/demo.h"

extern int threads, duration;

/* The calling thread's count, not including this call or earlier ones like it. */
long system_calls(void);

/* Each prints a table. The first gives the uncontended futex mutex's system calls, the second the
 * system calls that requeueing saved. */
long compare_mutexes(void);
long compare_broadcasts(void);
