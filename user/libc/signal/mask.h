/* A thread's mask. It lives in the thread's record, and goes to the server with every request. */
#pragma once

#include "../posix/call.h"

/* As with glibc, the two below SIGRTMIN are not for programs. */
#define RESERVED_SIGNALS (posix_bit(POSIX_NOTIFY_SIGNAL) | posix_bit(POSIX_NOTIFY_SIGNAL + 1))

static inline bool signal_is_valid(int number)
{
    return number > 0 && number < NSIG && !(posix_bit(number) & RESERVED_SIGNALS);
}

static inline uint64_t blockable(const sigset_t *set)
{
    return set->__bits & ~POSIX_UNBLOCKABLE & ~RESERVED_SIGNALS;
}

/* What is pending and no longer blocked arrives before this returns. */
static inline void tell_mask(uint64_t mask)
{
    __self->signal_mask = mask;
    ASK(add_thread, __self_id, mask);
}

/* From now on the server knows all of the process's threads. */
void __signals_begin(void);

/* A thread's signal to itself is a function call, if it is caught and not blocked. Gives false if
 * it has to go through the server after all. Weak, like the rest of handlers.c. */
__attribute__((weak)) bool __signal_handle_at_once(const siginfo_t *info);
