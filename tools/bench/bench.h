/* What the benchmarks share: a table's row, and how it is timed. */
#pragma once

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

struct row {
    const char *name;
    long (*run)(void); /* does `rounds` rounds, and returns the number of operations in them */
    long rounds;
};

static long rounds;

static void require(int holds, const char *what)
{
    if (!holds) {
        printf("FAILED: %s\n", what);
        exit(1);
    }
}

static long now_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000000L + now.tv_nsec;
}

static inline void measure(const struct row *row, long percent)
{
    require(percent > 0, "PERCENT must be positive");
    rounds = row->rounds * percent / 100;
    long start = now_ns();
    long operations = row->run();
    printf("bench %s %ld\n", row->name, (now_ns() - start) / operations);
    fflush(stdout); /* or the next row's children would print it again */
}
