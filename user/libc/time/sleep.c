/* The sleeps. Any signal handler cuts one short, with SA_RESTART or without. */
#include <unistd.h>

#include "../posix/call.h"
#include "../sync/deadline.h"

static int sleep_until(il_time deadline, struct timespec *left)
{
    if (deadline == BAD_DEADLINE)
        return EINVAL;
    long status;
    while ((status = INTERRUPTIBLE(il_sleep_until(deadline), BY_ANY_HANDLER)) == IL_INTERRUPTED)
        cancel_test();
    if (status == IL_UPCALLED && left)
        *left = __time_until(deadline);
    return status == IL_UPCALLED ? EINTR : 0;
}

int clock_nanosleep(clockid_t clock, int flags, const struct timespec *when, struct timespec *left)
{
    if (clock != CLOCK_REALTIME && clock != CLOCK_MONOTONIC)
        return clock == CLOCK_PROCESS_CPUTIME_ID ? ENOTSUP : EINVAL;
    return flags & TIMER_ABSTIME ? sleep_until(__deadline(clock, when), NULL)
                                 : sleep_until(__deadline_after(when), left);
}

int nanosleep(const struct timespec *duration, struct timespec *left)
{
    return fail_if(sleep_until(__deadline_after(duration), left));
}

unsigned sleep(unsigned seconds)
{
    struct timespec left = {0};
    fail_if(sleep_until(__deadline_after(&(struct timespec){.tv_sec = seconds}), &left));
    return left.tv_sec + (left.tv_nsec >= (long)IL_SECOND / 2);
}

int usleep(useconds_t microseconds)
{
    struct timespec duration = {microseconds / 1000000, microseconds % 1000000 * 1000L};
    return fail_if(sleep_until(__deadline_after(&duration), NULL));
}

/* In the server, where a report can say what it waits for, if the program has any use for that. */
int pause(void)
{
    return __posix_server ? (int)AWAIT(BY_ANY_HANDLER, REQUEST(sigsuspend, 0))
                          : fail_if(sleep_until(IL_FOREVER, NULL));
}
