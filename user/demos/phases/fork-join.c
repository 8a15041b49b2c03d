/* New threads for each phase. Starting a thread and joining it are synchronization too. */
#include "phases.h"

static int phase;

static void thread(int me)
{
    work(me, phase);
}

void with_fork_join(void)
{
    for (phase = 0; phase < phases; phase++) {
        start_workers("thread", thread, threads);
        join_workers();
    }
}
