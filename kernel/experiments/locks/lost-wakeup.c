/* WRONG: sleeping.c with the test outside the guard. If the holder lets go between the test and the
 * sleep, it wakes nobody, and the waiter then sleeps beside a free lock. */
#include <stdatomic.h>

#include "experiments/locks/locks.h"
#include "sync/wait_queue.h"

static atomic_bool taken;
static struct wait_queue sleepers;

static void acquire(void)
{
    while (atomic_exchange(&taken, true))
        GUARDED(wait_queue_wait(&sleepers, IL_FOREVER));
}

static void release(void)
{
    taken = false;
    GUARDED(wait_queue_wake_one(&sleepers));
}

void locks_lost_wakeup(void)
{
    wait_queue_init(&sleepers, WAIT_PLAIN, "sleepers");
    contend_for((struct lock){acquire, release, .holder_may_yield = true});
}
