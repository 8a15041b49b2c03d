/* Reports on the log port. They hold addresses; tools/interlock turns those into source lines.
 * Level: epilogue, or any once the machine is frozen. */
#pragma once

#include "arch/trap.h"
#include "sched/thread.h"

/* `status` is what the failure leads to; `culprit` may be NULL. */
void report_begin(const char *kind, int status, const char *message, const struct thread *culprit);

/* Who it is, where it is, and what it waits for. */
void report_thread(const struct thread *thread);

/* For a frozen CPU. */
void report_cpu(const struct cpu *cpu);

void report_end(void);

/* Adds to the trace what kind of lock lies at this futex word. */
void report_trace_lock(uintptr_t word);

/* For the trace: the return addresses of the current thread in ring 3, as far as there are any. */
void report_callers(uint32_t *callers, size_t count);
