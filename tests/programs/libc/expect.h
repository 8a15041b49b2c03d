/* What the C library's test programs share. Most of them also run on the host's glibc. */
#pragma once

#define _GNU_SOURCE
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define EXPECT(actual, wanted) expect(#actual, __LINE__, (long)(actual), (long)(wanted))
#define FAILS(call, error) (EXPECT(call, -1), EXPECT(errno, error))
#define RUN(test) (test(), puts(#test))
#define COUNT(array) (sizeof(array) / sizeof *(array))

static inline void expect(const char *text, int line, long actual, long wanted)
{
    if (actual != wanted) {
        printf("line %d: %s is %ld, not %ld\n", line, text, actual, wanted);
        exit(1);
    }
}

static inline pthread_t start(void *(*body)(void *), void *argument)
{
    pthread_t thread;
    EXPECT(pthread_create(&thread, NULL, body, argument), 0);
    return thread;
}

static inline long finish(pthread_t thread)
{
    void *result;
    EXPECT(pthread_join(thread, &result), 0);
    return (long)result;
}

static inline void run_team(long count, void *(*body)(void *))
{
    pthread_t threads[count];
    for (long i = 0; i < count; i++)
        threads[i] = start(body, (void *)i);
    for (long i = 0; i < count; i++)
        finish(threads[i]);
}

static inline struct timespec after(clockid_t clock, long milliseconds)
{
    struct timespec time;
    clock_gettime(clock, &time);
    long nanoseconds = time.tv_nsec + milliseconds * 1000000;
    return (struct timespec){time.tv_sec + nanoseconds / 1000000000, nanoseconds % 1000000000};
}

static inline bool has_passed(clockid_t clock, struct timespec time)
{
    struct timespec now = after(clock, 0);
    return now.tv_sec != time.tv_sec ? now.tv_sec > time.tv_sec : now.tv_nsec >= time.tv_nsec;
}

static inline uint64_t draw(uint64_t *state)
{
    *state = *state * 6364136223846793005UL + 1442695040888963407UL;
    uint64_t mixed = (*state ^ *state >> 31) * 0x9e3779b97f4a7c15UL;
    return mixed ^ mixed >> 29;
}
