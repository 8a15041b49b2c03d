/* Signal and wait. The monitor passes straight to the waiter, so its condition holds and `if` is
 * enough. The signaller pays: two more switches, and the state may have changed under it. */
#include <sync/monitor.h>

#include "scenario.h"

static struct monitor monitor;
static struct condition has_token;

static void waiter(void)
{
    monitor_enter(&monitor);
    if (tokens == 0) {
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
    condition_signal_and_wait(&has_token);
    signaller_goes_on();
    monitor_leave(&monitor);
}

static void newcomer(void)
{
    monitor_enter(&monitor);
    newcomer_looks();
    monitor_leave(&monitor);
}

void hoare(void)
{
    monitor_init(&monitor, "monitor");
    condition_init(&has_token, &monitor, "has_token");
    play((struct cast){waiter, signaller, newcomer, .promised = "WSN"});
}
