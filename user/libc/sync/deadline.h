/* From POSIX times to the kernel's deadlines. */
#pragma once

#include <interlock.h>
#include <stdbool.h>
#include <time.h>

/* Stands for an invalid time, which is an error only if the call would have to wait. */
#define BAD_DEADLINE (IL_FOREVER - 1)

/* How long a destroy function sleeps while released waiters are still on their way out. */
#define TIME_TO_LEAVE (50 * IL_MICROSECOND)

/* Neither ever gives IL_NO_WAIT or IL_FOREVER. */
il_time __deadline(clockid_t clock, const struct timespec *when);
il_time __deadline_after(const struct timespec *duration);

static inline struct timespec as_timespec(il_time length)
{
    return (struct timespec){(time_t)(length / IL_SECOND), (long)(length % IL_SECOND)};
}

static inline struct timespec __time_until(il_time deadline)
{
    il_time now = il_now();
    return as_timespec(deadline > now ? deadline - now : 0);
}

/* A waiter in shared memory may have been killed, and would never be seen to leave. */
static inline bool waits_for_leavers(const void *object, unsigned *rounds)
{
    return (uintptr_t)object < IL_SHARED_START || ++*rounds < 200;
}
