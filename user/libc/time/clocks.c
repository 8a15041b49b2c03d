/* Reading the clocks. */
#include <interlock.h>
#include <stdbool.h>
#include <sys/time.h>
#include <sys/timeb.h>
#include <time.h>
#include <unistd.h>

#include "../system/fail.h"

/* Nanoseconds, or -1 if there is no such clock. */
static int64_t read_clock(clockid_t clock)
{
    if (clock == CLOCK_REALTIME || clock == CLOCK_MONOTONIC)
        return (int64_t)il_now() + (clock == CLOCK_REALTIME ? il_startup.epoch : 0);
    if (clock == CLOCK_PROCESS_CPUTIME_ID) {
        struct il_process_info info;
        il_process_info(IL_NO_HANDLE, &info);
        return (int64_t)info.cpu_time;
    }
    struct il_thread_info info;
    il_handle thread = clock == CLOCK_THREAD_CPUTIME_ID ? il_thread_self() : ~clock;
    return il_thread_info(thread, &info) == IL_OK ? (int64_t)info.cpu_time : -1;
}

int clock_gettime(clockid_t clock, struct timespec *now)
{
    int64_t reading = read_clock(clock);
    if (reading < 0)
        return fail(EINVAL);
    *now = (struct timespec){reading / (long)IL_SECOND, reading % (long)IL_SECOND};
    return 0;
}

int clock_getres(clockid_t clock, struct timespec *resolution)
{
    if (read_clock(clock) < 0)
        return fail(EINVAL);
    long step = clock == CLOCK_REALTIME || clock == CLOCK_MONOTONIC ? 1 : IL_TIME_SLICE;
    if (resolution)
        *resolution = (struct timespec){.tv_nsec = step};
    return 0;
}

/* Nobody may set the date, like an ordinary user on Linux. */
int clock_settime(clockid_t clock, const struct timespec *now)
{
    bool valid = clock == CLOCK_REALTIME && now->tv_nsec >= 0 && now->tv_nsec < (long)IL_SECOND;
    return fail(valid ? EPERM : EINVAL);
}

/* An id gives no access to another process; only a handle does. */
int clock_getcpuclockid(pid_t process, clockid_t *clock)
{
    if (process != 0 && process != getpid())
        return EPERM;
    *clock = CLOCK_PROCESS_CPUTIME_ID;
    return 0;
}

int timespec_get(struct timespec *now, int base)
{
    return base == TIME_UTC && clock_gettime(CLOCK_REALTIME, now) == 0 ? base : 0;
}

int gettimeofday(struct timeval *now, void *zone)
{
    long microseconds = read_clock(CLOCK_REALTIME) / 1000;
    if (now)
        *now = (struct timeval){microseconds / 1000000, microseconds % 1000000};
    if (zone)
        *(struct timezone *)zone = (struct timezone){0, 0};
    return 0;
}

int ftime(struct timeb *now)
{
    long milliseconds = read_clock(CLOCK_REALTIME) / (long)IL_MILLISECOND;
    *now = (struct timeb){.time = milliseconds / 1000, .millitm = milliseconds % 1000};
    return 0;
}

time_t time(time_t *now)
{
    time_t seconds = read_clock(CLOCK_REALTIME) / (long)IL_SECOND;
    if (now)
        *now = seconds;
    return seconds;
}

clock_t clock(void)
{
    return read_clock(CLOCK_PROCESS_CPUTIME_ID) / ((long)IL_SECOND / CLOCKS_PER_SEC);
}

double difftime(time_t later, time_t earlier)
{
    return (double)later - (double)earlier;
}
