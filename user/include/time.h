/* Clocks and the calendar. Local time is UTC. */
#pragma once

#include <bits/types.h>

#define CLOCK_REALTIME 0
#define CLOCK_MONOTONIC 1
#define CLOCK_PROCESS_CPUTIME_ID 2
#define CLOCK_THREAD_CPUTIME_ID 3
#define CLOCK_MONOTONIC_RAW CLOCK_MONOTONIC
#define CLOCK_MONOTONIC_COARSE CLOCK_MONOTONIC
#define CLOCK_REALTIME_COARSE CLOCK_REALTIME
#define CLOCK_BOOTTIME CLOCK_MONOTONIC
#define CLOCKS_PER_SEC 1000000L
#define TIMER_ABSTIME 1
#define TIME_UTC 1

struct tm {
    int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst;
    long tm_gmtoff;
    const char *tm_zone;
};

struct itimerspec {
    struct timespec it_interval, it_value;
};

int clock_gettime(clockid_t clock, struct timespec *now);
int clock_getres(clockid_t clock, struct timespec *resolution);
int clock_settime(clockid_t clock, const struct timespec *now);
int clock_getcpuclockid(pid_t process, clockid_t *clock);
int timespec_get(struct timespec *now, int base);
time_t time(time_t *now);
clock_t clock(void);
double difftime(time_t later, time_t earlier);

int nanosleep(const struct timespec *duration, struct timespec *left);
int clock_nanosleep(clockid_t clock, int flags, const struct timespec *when, struct timespec *left);

struct sigevent;
int timer_create(clockid_t clock, struct sigevent *event, timer_t *timer);
int timer_delete(timer_t timer);
int timer_settime(timer_t timer, int flags, const struct itimerspec *value, struct itimerspec *old);
int timer_gettime(timer_t timer, struct itimerspec *value);
int timer_getoverrun(timer_t timer);

void tzset(void);
extern char *tzname[2];
struct tm *gmtime(const time_t *when);
struct tm *gmtime_r(const time_t *when, struct tm *date);
struct tm *localtime(const time_t *when);
struct tm *localtime_r(const time_t *when, struct tm *date);
time_t mktime(struct tm *date);
size_t strftime(char *buffer, size_t size, const char *format, const struct tm *date);
char *asctime(const struct tm *date);
char *asctime_r(const struct tm *date, char *buffer);
char *ctime(const time_t *when);
char *ctime_r(const time_t *when, char *buffer);
