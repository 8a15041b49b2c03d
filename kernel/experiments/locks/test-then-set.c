/* WRONG: tas.c in two steps. Preempted between them, a thread sets a lock that is taken by now. */
#include <stdatomic.h>

#include "experiments/locks/locks.h"

static atomic_bool taken;

static void acquire(void)
{
    while (taken)
        GUARDED(scheduler_yield());
    taken = true;
}

static void release(void)
{
    taken = false;
}

void locks_test_then_set(void)
{
    contend_for((struct lock){acquire, release, .holder_may_yield = true});
}
