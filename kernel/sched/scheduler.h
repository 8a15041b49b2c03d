/* Who runs where: fixed priorities, round robin within one, and the highest ready threads on the
 * CPUs. The guard is held across every switch, so it is the next thread that leaves it.
 * Level: epilogue. */
#pragma once

#include "sched/thread.h"

static inline uint32_t scheduler_all_cpus(void)
{
    return (1U << cpu_count) - 1;
}

/* Leaves the boot stack for this CPU's idle thread. */
_Noreturn void scheduler_start(void);

/* Makes a new or blocked thread ready. If it should preempt somebody, that happens when the guard
 * is left. */
void scheduler_ready(struct thread *thread);

/* Runs other threads until somebody calls scheduler_ready on this one. May block. */
void scheduler_block(void);

/* Lets ready threads of the same priority run first. May block. */
void scheduler_yield(void);

_Noreturn void scheduler_exit(void);

/* Switches if another thread should have this CPU. Called only on leaving the guard, when
 * this_cpu->reschedule is set. */
void scheduler_reschedule(void);

/* Sets the priority that counts. Others use thread_set_priority, which minds inheritance. */
void scheduler_set_priority(struct thread *thread, int priority);
void scheduler_set_affinity(struct thread *thread, uint32_t affinity);

/* If the thread is running, makes its CPU pass through the guard soon. */
void scheduler_disturb(const struct thread *thread);

/* Where a new thread's first switch arrives. */
_Noreturn void scheduler_begin_thread(void);
