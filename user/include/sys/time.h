#pragma once

#include <sys/select.h>

struct timezone {
    int tz_minuteswest, tz_dsttime;
};

int gettimeofday(struct timeval *now, void *zone);

#define __timerset(result, microseconds)                                                           \
    do {                                                                                           \
        long __total = (microseconds);                                                             \
        (result)->tv_usec = (__total % 1000000 + 1000000) % 1000000;                               \
        (result)->tv_sec = (__total - (result)->tv_usec) / 1000000;                                \
    } while (0)
#define __timerget(time) ((time)->tv_sec * 1000000 + (time)->tv_usec)
#define timeradd(a, b, result) __timerset(result, __timerget(a) + __timerget(b))
#define timersub(a, b, result) __timerset(result, __timerget(a) - __timerget(b))
#define timercmp(a, b, relation) (__timerget(a) relation __timerget(b))
#define timerisset(time) (__timerget(time) != 0)
#define timerclear(time) __timerset(time, 0)

#define ITIMER_REAL 0
#define ITIMER_VIRTUAL 1
#define ITIMER_PROF 2
struct itimerval {
    struct timeval it_interval, it_value;
};
int setitimer(int which, const struct itimerval *value, struct itimerval *old);
int getitimer(int which, struct itimerval *value);
