/* A lock variable holds up only those who want it. No interrupt can split the one instruction that
 * tests and sets it. A waiter yields, since on one CPU the holder needs the CPU to let go. */
#include <stdatomic.h>

#include "experiments/locks/locks.h"

static atomic_bool taken;

static void acquire(void)
{
    while (atomic_exchange(&taken, true))
        GUARDED(scheduler_yield());
}

static void release(void)
{
    taken = false;
}

void locks_tas(void)
{
    contend_for((struct lock){acquire, release, .holder_may_yield = true});
}
