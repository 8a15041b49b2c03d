/* Cancellation points. A wait that is one goes between cancellable_begin and cancellable_end. */
#pragma once

#include "upcalls.h"

/* The bits of a thread's `cancel`. Others set only the first, once. */
enum { CANCEL_ASKED = 1, CANCEL_DISABLED = 2, CANCEL_ASYNCHRONOUS = 4, CANCEL_WAITING = 8 };

static inline bool cancel_is_due(uint32_t bits)
{
    return (bits & (CANCEL_ASKED | CANCEL_DISABLED)) == CANCEL_ASKED;
}

static inline void cancel_test(void)
{
    if (cancel_is_due(__atomic_load_n(&__self->cancel, __ATOMIC_RELAXED)))
        __thread_exit(PTHREAD_CANCELED);
}

/* False if the caller must not wait, because it has been cancelled already. */
static inline bool cancellable_begin(void)
{
    if (!cancel_is_due(__atomic_fetch_add(&__self->cancel, CANCEL_WAITING, __ATOMIC_SEQ_CST)))
        return true;
    __atomic_fetch_sub(&__self->cancel, CANCEL_WAITING, __ATOMIC_SEQ_CST);
    return false;
}

/* A canceller who saw us waiting sends one interrupt. If our wait ended without it, it is taken
 * here, so that it cannot break into some later call that is no cancellation point. */
static inline long cancellable_end(long status)
{
    uint32_t bits = __atomic_fetch_sub(&__self->cancel, CANCEL_WAITING, __ATOMIC_SEQ_CST);
    if (!cancel_is_due(bits))
        return status;
    while (status != IL_INTERRUPTED && il_sleep_until(IL_FOREVER) == IL_UPCALLED)
        continue;

    /* Nobody will divert us, and an asynchronous thread may never come to another such point. */
    bits = __atomic_fetch_and(&__self->cancel, ~CANCEL_ASYNCHRONOUS, __ATOMIC_SEQ_CST);
    return bits & CANCEL_ASYNCHRONOUS ? IL_INTERRUPTED : status;
}

/* The status of a waiting call, or IL_INTERRUPTED: then tidy up and call cancel_test. */
#define CANCELLABLE(call) WAIT_AGAIN_WHILE(call, true)

/* The same, or IL_UPCALLED once a signal handler of the kind `fails_after` or above has run. */
#define INTERRUPTIBLE(call, fails_after)                                                           \
    (__interruption = NOT_INTERRUPTED, WAIT_AGAIN_WHILE(call, __interruption < (fails_after)))

#define WAIT_AGAIN_WHILE(call, condition)                                                          \
    ({                                                                                             \
        long __status;                                                                             \
        do                                                                                         \
            __status = cancellable_begin() ? cancellable_end(call) : IL_INTERRUPTED;               \
        while (__builtin_expect(__status == IL_UPCALLED, 0) && (condition));                       \
        __status;                                                                                  \
    })

/* Sets PTHREAD_CANCEL_DEFERRED or _ASYNCHRONOUS, and gives the former type. */
int __cancel_set_type(int type);
