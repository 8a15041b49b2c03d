/* The ready queues: one for each priority, shared by all CPUs. Level: epilogue. */
#pragma once

#include "sched/thread.h"

enum queue_end { FRONT, BACK };

void ready_init(void);
void ready_add(struct thread *thread, enum queue_end end);
void ready_remove(struct thread *thread);

/* The thread that this CPU should run next: of those allowed there, the first of the highest
 * priority. NULL if there is none. */
struct thread *ready_first(unsigned cpu);
