/* Priority inheritance: a thread runs at least at the priority of those who wait for it.
 * Level: epilogue. */
#pragma once

#include "sched/thread.h"

/* Works out the thread's priority anew, and that of everybody whom it waits for in turn. */
void inheritance_update(struct thread *thread);

/* Sets the priority that the thread has when it inherits none. */
void thread_set_priority(struct thread *thread, int priority);
