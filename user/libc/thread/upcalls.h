/* Holding signal handlers back, as the kernel's guard holds epilogues back. Whoever is inside one
 * of the library's locks does, so a handler's printf or malloc never meets one half done. */
#pragma once

#include "thread.h"

extern OWN volatile unsigned __upcalls_held;
extern OWN volatile bool __upcall_is_pending;

/* Which handlers have run since a wait began. A plain one has no SA_RESTART. */
enum interruption { NOT_INTERRUPTED, BY_ANY_HANDLER, BY_PLAIN_HANDLER };
extern OWN volatile enum interruption __interruption;

/* Weak, so that only programs which have signals carry their code. */
__attribute__((weak)) void __signals_take(void);
__attribute__((weak)) void __signals_abort(void);
__attribute__((weak)) void __signals_add_thread(const struct thread *thread);
extern __attribute__((weak)) bool __signals_are_on;

static inline bool signals_are_on(void)
{
    return &__signals_are_on && __signals_are_on;
}

void __posix_end_thread(void);

static inline void upcalls_hold(void)
{
    __upcalls_held++;
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
}

static inline void upcalls_release(void)
{
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
    if (--__upcalls_held == 0 && __upcall_is_pending && __signals_take)
        __signals_take();
}

/* Gives the count of holds, for the caller to put back. */
static inline unsigned upcalls_let_in(void)
{
    unsigned held = __upcalls_held;
    __upcalls_held = 1;
    upcalls_release();
    return held;
}
