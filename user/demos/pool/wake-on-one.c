/* WRONG: a home-made semaphore whose V reasons that anybody asleep must have seen 0, so only the
 * step from 0 to 1 needs a signal. But a second V may come before the woken thread has run. */
#include <sync/monitor.h>

#include "pool.h"

static struct monitor monitor;
static struct condition more_available;
static int available = UNITS;

static void acquire(int units)
{
    monitor_enter(&monitor);
    while (available < units)
        condition_wait(&more_available);
    available -= units;
    monitor_leave(&monitor);
}

static void release(int units)
{
    monitor_enter(&monitor);
    available += units;
    has_returned(available);
    if (available == 1)
        condition_notify(&more_available);
    monitor_leave(&monitor);
}

void wake_on_one(void)
{
    monitor_init(&monitor, "pool");
    condition_init(&more_available, &monitor, "more_available");
    run_pool((struct pool){acquire, release, .largest_request = 1});
}
