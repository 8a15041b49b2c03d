/* Threads take one or several resources from a pool. */
#include "pool.h"

static int clients = 5, rounds = 2;
static struct pool pool;
static atomic_int in_use, most_in_use;
static il_handle served;

static void acquire(int units)
{
    narrate("asks for %d", units);
    pool.acquire(units);
    int now = tally(&in_use, units) + units;
    require(now <= UNITS, "%d units are in use, out of %d", now, UNITS);
    keep_greatest(&most_in_use, now);
    narrate("gets %d", units);
}

static void release(int units)
{
    tally(&in_use, -units);
    pool.release(units);
}

void has_returned(int available)
{
    narrate("gives back; available now: %d", available);
    let_others_step();
}

static void large_client(int units)
{
    acquire(units);
    release(units);
}

static void small_client(int number)
{
    (void)number;
    acquire(1);
    il_semaphore_up(served);
}

static void returner(int number)
{
    (void)number;
    release(1);
}

/* The pool is empty, a large request waits, and behind it two small ones. Two units come back at
 * once. If a small client sleeps on beside a free unit, nothing else will ever happen. */
static void two_units_come_back(void)
{
    served = must(il_semaphore_create("served", 0));
    for (int unit = 0; unit < UNITS; unit++)
        pool.acquire(1);
    poke(&in_use, UNITS);
    narrate("has taken all %d", UNITS);
    if (pool.largest_request > 1)
        start_worker("wants", large_client, pool.largest_request);
    let_others_block();
    start_workers("small client", small_client, 2);
    let_others_block();
    start_workers("returner", returner, 2);
    il_semaphore_down(served);
    il_semaphore_down(served);
    for (int unit = 0; unit < UNITS; unit++)
        release(1);
    join_workers();
}

static void client(int number)
{
    for (int round = 0; round < rounds; round++) {
        int units = 1 + (number + round) % pool.largest_request;
        acquire(units);
        let_others_step();
        release(units);
    }
}

void run_pool(struct pool chosen)
{
    pool = chosen;
    two_units_come_back();
    start_workers("client", client, clients);
    join_workers();
    held("every request was served, with up to %d of %d units in use", peek(&most_in_use), UNITS);
}

static const struct variant variants[] = {
    {"semaphore", with_semaphore, RIGHT, "one unit at a time: a counting semaphore", 0},
    {"broadcast", with_broadcast, RIGHT, "several at a time: wake all, and let each look", 0},
    {"signal", with_signal, WRONG, "wakes one, whose request may not fit", 0},
    {"wake-on-one", wake_on_one, WRONG, "V wakes only when the count becomes 1", 0},
    {0},
};

static const struct setting settings[] = {
    {'n', "clients", &clients, 1, 64, "threads"},
    {'r', "rounds", &rounds, 1, 1000000, "requests by each"},
    {0},
};

int main(int argc, char **argv)
{
    static const struct demo demo = {
        .shows = "Never more units in use than there are, and nobody asleep who could be served.",
        .variants = variants,
        .settings = settings,
        .small = "-n 2 -r 1",
    };
    return demo_main(&demo, argc, argv);
}
