/* A demo's threads, and what is measured about each. */
#pragma once

#include <interlock.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

enum { WORKER_LIMIT = 512, UNNUMBERED = -1 };

struct worker {
    /* Fixed when it starts. */
    char name[IL_NAME_SIZE];
    void (*body)(int number);
    int number;
    pthread_t thread;

    /* Written by itself, and looked at by others. */
    _Atomic il_handle handle; /* IL_NO_HANDLE until it runs */
    atomic_bool is_busy;      /* it prints or computes, and will go on by itself */
    atomic_bool ended;
    atomic_long work;

    /* Its own until it is joined. */
    il_time waiting_since, longest_wait;
    struct il_thread_info at_end;
    unsigned random, steps;
};

extern struct worker workers[WORKER_LIMIT]; /* the main thread is the first */
extern atomic_int worker_count;
extern _Thread_local struct worker *self;

void workers_begin(void);

/* For the main thread. The name is the role and, unless UNNUMBERED, the number. */
struct worker *start_worker(const char *role, void (*body)(int number), int number);
void start_workers(const char *role, void (*body)(int number), int count);
void join_workers(void);

/* Around each wait for a turn at the shared thing. The second also counts one piece of work. */
void wait_begins(void);
void wait_ends(void);

/* A table of the workers joined since the last one, with `work` as the heading of their counts. */
void summarize_workers(const char *work);
void forget_workers(void); /* leaves them out of the next table */

/* From 0 to limit - 1. Each worker has a sequence of its own, the same in every run. */
unsigned random_below(unsigned limit);

/* Binds the calling thread to one CPU; the numbers wrap round. */
void run_on_cpu(int number);

/* For printing a duration with "%.1f ms". */
double milliseconds(il_time duration);
