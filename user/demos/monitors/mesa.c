/* Signal and continue. The waiter only joins the queue at the entrance, behind the newcomer, who
 * takes the token. Hence `while`. POSIX and nearly everything since work like this. */
#include <sync/monitor.h>

#include "scenario.h"

static struct monitor monitor;
static struct condition has_token;

static void waiter(void)
{
    monitor_enter(&monitor);
    while (tokens == 0) {
        waiter_waits();
        condition_wait(&has_token);
        waiter_wakes();
    }
    waiter_takes_token();
    monitor_leave(&monitor);
}

static void signaller(void)
{
    monitor_enter(&monitor);
    signaller_brings_token();
    condition_notify(&has_token);
    signaller_goes_on();
    monitor_leave(&monitor);
}

static void newcomer(void)
{
    monitor_enter(&monitor);
    newcomer_looks();
    monitor_leave(&monitor);
}

void mesa(void)
{
    monitor_init(&monitor, "monitor");
    condition_init(&has_token, &monitor, "has_token");
    play((struct cast){waiter, signaller, newcomer, .promised = "SNW"});
}
