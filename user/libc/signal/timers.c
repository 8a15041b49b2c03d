/* Timers that send signals. The server keeps them all. */
#include <sys/time.h>
#include <unistd.h>

#include "../sync/deadline.h"
#include "notice.h"

/* BAD_DEADLINE if it is none. */
static il_time length_of(struct timespec time)
{
    if (time.tv_sec < 0 || time.tv_nsec < 0 || time.tv_nsec >= (long)IL_SECOND)
        return BAD_DEADLINE;
    return time.tv_sec < INT64_MAX / (long)IL_SECOND ? time.tv_sec * IL_SECOND + time.tv_nsec
                                                     : INT64_MAX;
}

/* ---- The process's three timers ---- */

static il_time length_of_timeval(struct timeval time)
{
    return (unsigned long)time.tv_usec >= 1000000
               ? BAD_DEADLINE
               : length_of((struct timespec){time.tv_sec, time.tv_usec * 1000});
}

/* Rounded up, since zero means that the timer is not set. */
static struct timeval as_timeval(il_time length)
{
    struct timespec time = as_timespec(length + IL_MICROSECOND - 1);
    return (struct timeval){time.tv_sec, time.tv_nsec / 1000};
}

int getitimer(int which, struct itimerval *value)
{
    struct posix_timer state;
    if ((unsigned)which >= POSIX_ITIMERS)
        return fail(EINVAL);
    if (DO(timer_get, which, &state) < 0)
        return -1;
    *value = (struct itimerval){as_timeval(state.period), as_timeval(state.left)};
    return 0;
}

int setitimer(int which, const struct itimerval *value, struct itimerval *old)
{
    struct posix_timer state;
    struct itimerval wanted = value ? *value : (struct itimerval){0};
    il_time first = length_of_timeval(wanted.it_value),
            period = length_of_timeval(wanted.it_interval);
    if ((unsigned)which >= POSIX_ITIMERS || period == BAD_DEADLINE)
        return fail(EINVAL);
    if (DO(timer_set, which, first, first ? period : 0, false, &state) < 0)
        return -1;
    if (old)
        *old = (struct itimerval){as_timeval(state.period), as_timeval(state.left)};
    return 0;
}

unsigned alarm(unsigned seconds)
{
    struct posix_timer state = {0};
    ASK(timer_set, ITIMER_REAL, seconds * IL_SECOND, 0, false, &state);
    return state.left > 0 && state.left < IL_SECOND ? 1 : (state.left + IL_SECOND / 2) / IL_SECOND;
}

useconds_t ualarm(useconds_t microseconds, useconds_t period)
{
    struct posix_timer state = {0};
    ASK(timer_set, ITIMER_REAL, microseconds * IL_MICROSECOND, period * IL_MICROSECOND, false,
        &state);
    return state.left / IL_MICROSECOND;
}

/* ---- timer_create's. A timer_t is the server's id ---- */

static bool counts_from_1970[POSIX_ITIMERS + POSIX_TIMER_LIMIT];

static long id_of(timer_t timer)
{
    return (uintptr_t)timer - POSIX_ITIMERS < POSIX_TIMER_LIMIT ? (long)timer : -1;
}

int timer_create(clockid_t clock, struct sigevent *event, timer_t *timer)
{
    if (clock < CLOCK_REALTIME || clock > CLOCK_THREAD_CPUTIME_ID)
        return fail(EINVAL);
    int signal = event ? __notice_signal(event) : SIGALRM;
    long id = signal < 0 ? -1
                         : DO(timer_create, clock >= CLOCK_PROCESS_CPUTIME_ID, signal,
                              event ? event->sigev_value.sival_ptr : NULL, event != NULL);
    if (id < 0)
        return -1;
    counts_from_1970[id] = clock == CLOCK_REALTIME;
    if (signal == POSIX_NOTIFY_SIGNAL)
        __notice_init(&__timer_notices[id], event);
    *timer = (timer_t)id;
    return 0;
}

int timer_delete(timer_t timer)
{
    return (int)DO(timer_delete, id_of(timer));
}

int timer_settime(timer_t timer, int flags, const struct itimerspec *value, struct itimerspec *old)
{
    struct posix_timer state;
    long id = id_of(timer);
    il_time first = value ? length_of(value->it_value) : BAD_DEADLINE;
    if (id < 0 || first == BAD_DEADLINE)
        return fail(EINVAL);
    if (first && flags & TIMER_ABSTIME && counts_from_1970[id])
        first = __deadline(CLOCK_REALTIME, &value->it_value);
    if (DO(timer_set, id, first, first ? length_of(value->it_interval) : 0, flags & TIMER_ABSTIME,
           &state) < 0)
        return -1;
    if (old)
        *old = (struct itimerspec){as_timespec(state.period), as_timespec(state.left)};
    return 0;
}

int timer_gettime(timer_t timer, struct itimerspec *value)
{
    struct posix_timer state;
    if (DO(timer_get, id_of(timer), &state) < 0)
        return -1;
    *value = (struct itimerspec){as_timespec(state.period), as_timespec(state.left)};
    return 0;
}

int timer_getoverrun(timer_t timer)
{
    struct posix_timer state;
    return DO(timer_get, id_of(timer), &state) < 0 ? -1 : (int)state.overruns;
}
