/* A real-time thread of the top priority that wakes again and again, and notes how late. */
#pragma once

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

#include "bench.h"

enum { PERIOD = 20000 }; /* so short that no stretch of note falls between two wakeups */

static pthread_t watcher;
static atomic_int is_over;
static long worst;

static struct timespec as_timespec(long time)
{
    return (struct timespec){time / 1000000000, time % 1000000000};
}

#if __has_include(<interlock.h>)
#include <interlock.h>

/* Given --system, lets the old interval timer run out all the time. Nobody hears it. */
static void tick_fast(void)
{
    enum { COUNTER = 0x40, MODE = 0x43, REPEAT = 0x34, TICKS = 6 };
    il_handle ports = il_system_ports(IL_FIRST_HANDED, COUNTER, 4);
    il_port_write(ports, MODE, REPEAT);
    il_port_write(ports, COUNTER, TICKS);
    il_port_write(ports, COUNTER, 0);
    il_close(ports);
}

/* With --icount the CPUs take turns. A turn lasts until a spin or until any timer runs out, and
 * then the first CPU has the next. We are to measure the kernel, and not that. */
static void secure_turns(void)
{
    if (il_startup.cpu_count > 1)
        tick_fast();
    il_thread_set_affinity(il_thread_self(), 1);
}
#else
#define secure_turns()
#endif

static void *watch(void *unused)
{
    secure_turns();
    while (!is_over) {
        long due = now_ns() + PERIOD;
        struct timespec when = as_timespec(due);
        clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &when, NULL);
        long late = now_ns() - due;
        worst = late > worst ? late : worst;
    }
    return unused;
}

static void watch_begin(void)
{
    pthread_attr_t urgent;
    pthread_attr_init(&urgent);
    pthread_attr_setinheritsched(&urgent, PTHREAD_EXPLICIT_SCHED);
    pthread_attr_setschedpolicy(&urgent, SCHED_FIFO);
    pthread_attr_setschedparam(&urgent, &(struct sched_param){sched_get_priority_max(SCHED_FIFO)});
    is_over = 0;
    worst = 0;
    require(pthread_create(&watcher, &urgent, watch, NULL) == 0, "a real-time thread");
}

/* Prints "bench NAME WORST_LATENESS". */
static void watch_end(const char *name)
{
    is_over = 1;
    pthread_join(watcher, NULL);
    printf("bench %s %ld\n", name, worst);
    fflush(stdout);
}
