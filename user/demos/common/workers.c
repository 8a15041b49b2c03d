/* Starts, joins and measures a demo's threads. Under `explore` nothing is measured: each
 * measurement would be one more point at which to try another schedule. */
#include <stdlib.h>
#include <string.h>

#include "demo.h"
#include "work.h"

struct worker workers[WORKER_LIMIT];
atomic_int worker_count;
_Thread_local struct worker *self;

static int joined = 1, summarized = 1;

void workers_begin(void)
{
    self = &workers[0];
    snprintf(self->name, sizeof self->name, "main");
    poke(&self->handle, il_thread_self());
    poke(&worker_count, 1);
}

static void *live(void *worker)
{
    self = worker;
    il_thread_set_name(il_thread_self(), self->name);
    poke(&self->handle, il_thread_self());
    work_a_while();
    self->body(self->number);
    if (!il_exploring())
        il_thread_info(il_thread_self(), &self->at_end);
    poke(&self->ended, true);
    return NULL;
}

struct worker *start_worker(const char *role, void (*body)(int number), int number)
{
    int index = peek(&worker_count);
    must(index < WORKER_LIMIT ? IL_OK : IL_LIMIT);
    struct worker *worker = &workers[index];
    snprintf(worker->name, sizeof worker->name, number == UNNUMBERED ? "%s" : "%s %d", role,
             number);
    worker->body = body;
    worker->number = number;
    worker->random = index;
    poke(&worker->handle, IL_NO_HANDLE);
    atomic_store(&worker_count, index + 1);

    int error = pthread_create(&worker->thread, NULL, live, worker);
    if (error) {
        fprintf(stderr, "%s: cannot start %s: %s\n", il_startup.program, role, strerror(error));
        exit(IL_EXIT_FAILURE);
    }
    return worker;
}

void start_workers(const char *role, void (*body)(int number), int count)
{
    for (int number = 0; number < count; number++)
        start_worker(role, body, number);
}

void join_workers(void)
{
    for (; joined < peek(&worker_count); joined++)
        pthread_join(workers[joined].thread, NULL);
}

void wait_begins(void)
{
    if (!il_exploring())
        self->waiting_since = il_now();
}

void wait_ends(void)
{
    if (il_exploring())
        return;
    il_time waited = il_now() - self->waiting_since;
    if (waited > self->longest_wait)
        self->longest_wait = waited;
    poke(&self->work, peek(&self->work) + 1);
}

void summarize_workers(const char *work)
{
    if (il_exploring())
        return;
    uint32_t cpus = 0;
    uint64_t preemptions = 0;
    report("  %-14s %9s %15s %12s %10s", "thread", work, "longest wait", "preemptions",
           "CPUs used");
    for (; summarized < joined; summarized++) {
        struct worker *worker = &workers[summarized];
        report("  %-14s %9ld %12.1f ms %12lu %10d", worker->name, peek(&worker->work),
               milliseconds(worker->longest_wait), worker->at_end.preemptions,
               __builtin_popcount(worker->at_end.cpus_used));
        cpus |= worker->at_end.cpus_used;
        preemptions += worker->at_end.preemptions;
    }
    report("  in all: %lu preemptions, %d of %u CPUs used", preemptions, __builtin_popcount(cpus),
           il_startup.cpu_count);
}

void forget_workers(void)
{
    summarized = joined;
}

unsigned random_below(unsigned limit)
{
    self->random = self->random * 1664525 + 1013904223;
    return (self->random >> 16) % limit;
}

void run_on_cpu(int number)
{
    if (!il_exploring())
        must(il_thread_set_affinity(il_thread_self(), 1U << (number % il_startup.cpu_count)));
}

double milliseconds(il_time duration)
{
    return (double)duration / IL_MILLISECOND;
}
