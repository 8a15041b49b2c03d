/* Which reorderings of loads and stores x86 allows. */
#include "litmus.h"

#define USUAL_TIME (200 * IL_MILLISECOND)
#define PATIENCE (60 * IL_SECOND)

atomic_int x, y;
int a, b;

static struct litmus test;
static int rounds = 50000, outcomes[2][2];
static atomic_int arrived[2];
static bool finished;

/* Spinning lets both leave within nanoseconds of each other; no system call could. */
static void meet(int me)
{
    int mine = ++arrived[me];
    for (int spins = 0; arrived[1 - me] < mine; spins++) {
        if (il_startup.cpu_count == 1 && !il_exploring())
            il_yield();
        else if (spins > 200 || il_exploring())
            il_pause();
    }
}

/* A reordering needs two CPUs at the same instant, and a busy host grants that only at times. */
static bool seen_enough(int round, il_time elapsed)
{
    bool awaited = test.x86_allows_it && il_startup.cpu_count > 1 && !il_exploring();
    bool unseen = outcomes[test.odd_a][test.odd_b] == 0;
    return round >= rounds || elapsed > (awaited && unseen ? PATIENCE : USUAL_TIME);
}

static void repeat(int me)
{
    run_on_cpu(me);
    meet(me);
    il_time began = il_now();
    for (int round = 1; !finished; round++) {
        meet(me);
        for (volatile unsigned idle = random_below(32); idle > 0 && !il_exploring(); idle--)
            continue;
        test.thread[me]();
        meet(me);
        if (me == 0) {
            outcomes[a][b]++;
            x = y = 0;
            finished = seen_enough(round, il_now() - began);
        }
        meet(me);
    }
}

void run_litmus(struct litmus chosen)
{
    test = chosen;
    start_workers("thread", repeat, 2);
    join_workers();

    report("  a  b    rounds");
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++)
            report("  %d  %d %9d%s", i, j, outcomes[i][j],
                   i == test.odd_a && j == test.odd_b ? "  <- no interleaving gives this" : "");
    int odd = outcomes[test.odd_a][test.odd_b];
    require(odd == 0 || test.x86_allows_it, "%d rounds showed what x86 forbids", odd);
    if (odd > 0)
        held("a load overtook a store in %d rounds, as x86 allows", odd);
    else
        held("no reordering was seen%s",
             il_startup.cpu_count == 1 ? ", and on one CPU none can be" : "");
}

static const struct variant variants[] = {
    {"store-buffering", store_buffering, RIGHT, "x = 1; a = y  beside  y = 1; b = x", 0},
    {"message-passing", message_passing, RIGHT, "x = 1; y = 1  beside  a = y; b = x", 0},
    {"fenced", fenced, RIGHT, "store-buffering, with a fence after each store", 0},
    {0},
};

static const struct setting settings[] = {
    {'r', "rounds", &rounds, 1, 100000000, "most rounds"},
    {0},
};

int main(int argc, char **argv)
{
    static const struct demo demo = {
        .shows = "A table of the outcomes of two racing threads, as they were observed.",
        .variants = variants,
        .settings = settings,
        .small = "-r 1",
    };
    return demo_main(&demo, argc, argv);
}
