/* Waiters want different amounts, and whoever gives units back cannot know whom they will satisfy.
 * So it wakes all, and each looks for itself: a covering condition. */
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
    condition_notify_all(&more_available);
    monitor_leave(&monitor);
}

void with_broadcast(void)
{
    monitor_init(&monitor, "pool");
    condition_init(&more_available, &monitor, "more_available");
    run_pool((struct pool){acquire, release, .largest_request = UNITS});
}
