/* What the specifications of ring 3 share. Each is one file:  NAME.c SCOPE SEAL [OPERATIONS]
 * They run on one CPU, and decide by priorities who runs. */
#pragma once

#include <interlock.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../kernel/spec.c" /* NOLINT(bugprone-suspicious-include): it keeps commands short */

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define expect(condition, ...) ((condition) ? (void)0 : fail(__VA_ARGS__))

enum { BELOW_ALL = 2, ABOVE_ALL = IL_PRIORITY_DEFAULT + 10 };

static char **command;
static _Atomic unsigned operations_begun;
static _Atomic il_time rests_until;

/* After its random sequences, a specification tries what they are too short for: more turns of a
 * loop, and more time, than one that gives up would allow. */
enum { MANY_TIMES = 1100 };
#define LONG_TIME (12 * IL_SECOND) /* not free: the kernel looks for deadlocks meanwhile */
static char trial[120];            /* which, for a failure */
#define note_trial(...) snprintf(trial, sizeof trial, __VA_ARGS__)

static void say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
}

static _Noreturn __attribute__((format(printf, 1, 2))) void fail(const char *format, ...)
{
    il_thread_set_priority(il_thread_self(), ABOVE_ALL + 2, IL_FIFO);
    spec_explain(say);
    va_list arguments;
    va_start(arguments, format);
    fputs("FAILED: ", stdout);
    vprintf(format, arguments);
    va_end(arguments);
    printf(*trial ? " (%s)\n" : "\n", trial);
    exit(1);
}

static _Noreturn void pass(void)
{
    printf("%s %spassed\n", command[1], command[2]);
    exit(0);
}

static void read_command(int argc, char **argv)
{
    if (argc < 3) {
        fprintf(stderr, "usage: %s SCOPE SEAL [OPERATIONS]\n", argv[0]);
        exit(2);
    }
    command = argv;
    il_thread_set_priority(il_thread_self(), ABOVE_ALL, IL_FIFO);
}

/* Returns when all other threads are asleep. */
static void let_all_run(void)
{
    il_thread_set_priority(il_thread_self(), BELOW_ALL, IL_FIFO);
    il_thread_set_priority(il_thread_self(), ABOVE_ALL, IL_FIFO);
}

/* The thread's function begins with this, and so never loses the CPU to an equal. */
static void run_without_slices(int priority)
{
    il_thread_set_priority(il_thread_self(), priority, IL_FIFO);
}

/* One at a time, so that the C library's own locks are never contended. */
static void start_thread(void *(*function)(void *), void *argument)
{
    pthread_t thread;
    expect(pthread_create(&thread, NULL, function, argument) == 0, "no thread can be started");
    let_all_run();
}

/* The clock counts instructions, so this does not depend on the host. */
static void *watch_for_spinning(void *unused)
{
    run_without_slices(ABOVE_ALL + 1);
    for (;;) {
        unsigned before = operations_begun;
        il_sleep(10 * IL_MILLISECOND);
        expect(operations_begun != before || il_now() < rests_until,
               "a thread spins or polls, where it should sleep");
        il_sleep_until(rests_until);
    }
    return unused;
}

static inline void let_a_long_time_pass(void)
{
    rests_until = il_now() + LONG_TIME;
    il_sleep_until(rests_until);
    operations_begun++;
}

/* Whether the command has named none of its own. */
static bool draws_operations(void)
{
    return !command[3];
}

void spec_will_begin(void)
{
    start_thread(watch_for_spinning, NULL);
}

void spec_will_operate(void)
{
    operations_begun++;
}
