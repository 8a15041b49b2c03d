/* Which reorderings of loads and stores x86 allows, and under `explore` which a memory model does.
 */
#include <stdlib.h>
#include <string.h>

#include "litmus.h"

#define USUAL_TIME (200 * IL_MILLISECOND)
#define PATIENCE (60 * IL_SECOND)
#define MARK "  <- no interleaving gives this"

atomic_int x, y;
int a, b, c, d;

static struct litmus test;
static int threads, results, odd; /* an outcome has a bit for each result, the highest for `a` */
static int rounds = 50000, outcomes[1 << MOST_RESULTS];
static atomic_int arrivals;
static bool finished;

static int outcome(void)
{
    return (a << 3 | b << 2 | c << 1 | d) >> (MOST_RESULTS - results);
}

/* ---- On the machine: many rounds ---- */

/* Spinning lets all leave within nanoseconds of each other; no system call could. */
static void meet(void)
{
    int all_here = (arrivals++ / threads + 1) * threads;
    for (int spins = 0; arrivals < all_here; spins++) {
        if (il_startup.cpu_count < (unsigned)threads)
            il_yield();
        else if (spins > 200)
            il_pause();
    }
}

/* A reordering needs two CPUs at the same instant, and a busy host grants that only at times. */
static bool seen_enough(int round, il_time elapsed)
{
    bool is_awaited = test.x86_allows_it && il_startup.cpu_count > 1 && outcomes[odd] == 0;
    return round >= rounds || elapsed > (is_awaited ? PATIENCE : USUAL_TIME);
}

static void repeat(int me)
{
    run_on_cpu(me);
    meet();
    il_time began = il_now();
    for (int round = 1; !finished; round++) {
        meet();
        for (volatile unsigned idle = random_below(32); idle > 0; idle--)
            continue;
        test.thread[me]();
        meet();
        if (me == 0) {
            outcomes[outcome()]++;
            x = y = 0;
            finished = seen_enough(round, il_now() - began);
        }
        meet();
    }
}

static void count_outcomes(void)
{
    start_workers("thread", repeat, threads);
    join_workers();

    report("%.*s    rounds", 3 * results, "  a  b  c  d");
    for (int row = 0; row < 1 << results; row++) {
        char values[3 * MOST_RESULTS + 1];
        for (int i = 0; i < results; i++)
            sprintf(values + 3 * i, "%3d", row >> (results - 1 - i) & 1);
        report("%s %9d%s", values, outcomes[row], row == odd ? MARK : "");
    }
    require(!outcomes[odd] || test.x86_allows_it, "%d rounds showed what x86 forbids",
            outcomes[odd]);
    if (outcomes[odd])
        held("a load overtook a store in %d rounds, as x86 allows", outcomes[odd]);
    else
        held("no reordering was seen%s",
             il_startup.cpu_count == 1 ? ", and on one CPU none can be" : "");
}

/* ---- Under `explore`: one round, in every way that the model has ---- */

static void once(int me)
{
    test.thread[me]();
}

static void show_outcome(void)
{
    start_workers("thread", once, threads);
    join_workers();

    char values[32];
    sprintf(values, "a=%d b=%d c=%d d=%d", a, b, c, d);
    report("%.*s%s", 4 * results - 1, values, outcome() == odd ? MARK : "");
    require(outcome() != odd || test.x86_allows_it, "this model allows what x86 forbids");
}

void run_litmus(struct litmus chosen)
{
    test = chosen;
    while (threads < MOST_THREADS && test.thread[threads])
        threads++;
    results = (int)strlen(test.odd);
    odd = (int)strtol(test.odd, NULL, 2);
    if (il_exploring())
        show_outcome();
    else
        count_outcomes();
}

static const struct variant variants[] = {
    {"store-buffering", store_buffering, RIGHT, "x = 1; a = y | y = 1; b = x", 0},
    {"message-passing", message_passing, RIGHT, "x = 1; y = 1 | a = y; b = x", 0},
    {"fenced", fenced, RIGHT, "store-buffering, with a fence after each store", 0},
    {"causality", causality, RIGHT, "x = 1 | a = x; y = 1 | b = y; c = x", 0},
    {"independent-reads", independent_reads, RIGHT, "x = 1 | y = 1 | a = x; b = y | c = y; d = x",
     0},
    {0},
};

static const struct setting settings[] = {
    {'r', "rounds", &rounds, 1, 100000000, "most rounds"},
    {0},
};

int main(int argc, char **argv)
{
    static const struct demo demo = {
        .shows = "A table of the outcomes of racing threads, as they were observed.",
        .variants = variants,
        .settings = settings,
    };
    return demo_main(&demo, argc, argv);
}
