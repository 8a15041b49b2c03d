/* The guard protects nearly all of the kernel's data, without turning interrupts off. A prologue
 * may interrupt its holder, but the epilogue waits in this CPU's queue until the guard is left.
 * One spinlock keeps the other CPUs out. */
#pragma once

#include "sync/gate.h"

/* From thread level to epilogue level, with interrupts on. Does not nest. */
void guard_enter(void);

/* Runs the pending epilogues, lets the scheduler preempt, and returns to thread level. */
void guard_leave(void);

/* The same, but returns with interrupts off: for the way out of an interrupt or system call. */
void guard_leave_masked(void);

/* Queues the gate's epilogue on this CPU, unless it waits there already. Level: prologue. */
void guard_defer(struct gate *gate);

/* For kernel threads: GUARDED(semaphore_down(&items, IL_FOREVER)) gives what the call gives. */
#define GUARDED(call)                                                                              \
    ({                                                                                             \
        __attribute__((cleanup(guard_leave_scope), unused)) int guard_scope = (guard_enter(), 0);  \
        call;                                                                                      \
    })

static inline void guard_leave_scope(const int *scope)
{
    (void)scope;
    guard_leave();
}
