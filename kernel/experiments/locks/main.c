#include "experiments/locks/locks.h"

static struct lock lock;
static _Atomic int inside;

static void contend(void)
{
    lock.acquire();
    require(++inside == 1, "both threads are in the critical section");
    if (lock.holder_may_yield)
        GUARDED(scheduler_yield());
    inside--;
    lock.release();
}

void contend_for(struct lock chosen)
{
    lock = chosen;
    disturb(&(struct sweep){.section = contend, .second = contend, .interrupt = &sweep_preemption},
            "one thread was inside at a time, and both got there");
}

EXPERIMENT(locks, "The lock variable, step by step.",
           {"irq-off", RIGHT, "no interrupt, so no preemption", locks_irq_off},
           {"no-preempt", RIGHT, "forbid and permit, through the guard", locks_no_preempt},
           {"tas", RIGHT, "test and set in one instruction", locks_tas},
           {"sleeping", RIGHT, "test and sleep under the guard", locks_sleeping},
           {"test-then-set", WRONG, "preempted between the two", locks_test_then_set},
           {"lost-wakeup", WRONG, "preempted between test and sleep", locks_lost_wakeup})
