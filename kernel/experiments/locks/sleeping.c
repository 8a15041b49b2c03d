/* A waiter sleeps, and costs nothing until it is woken. The guard makes "test, and sleep" one step,
 * and is held for a few instructions, however long the critical section is. */
#include <stdatomic.h>

#include "experiments/locks/locks.h"
#include "sync/wait_queue.h"

static atomic_bool taken;
static struct wait_queue sleepers;

static void acquire(void)
{
    guard_enter();
    while (atomic_exchange(&taken, true))
        wait_queue_wait(&sleepers, IL_FOREVER);
    guard_leave();
}

static void release(void)
{
    taken = false;
    GUARDED(wait_queue_wake_one(&sleepers));
}

void locks_sleeping(void)
{
    wait_queue_init(&sleepers, WAIT_PLAIN, "sleepers");
    contend_for((struct lock){acquire, release, .holder_may_yield = true});
}
