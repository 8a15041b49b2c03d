/* Signal and exit. A signal must be the last thing done inside, so nobody has to be put aside, and
 * the waiter still finds its condition true. */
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
    condition_signal_and_leave(&has_token);
}

static void newcomer(void)
{
    monitor_enter(&monitor);
    newcomer_looks();
    monitor_leave(&monitor);
}

void brinch_hansen(void)
{
    monitor_init(&monitor, "monitor");
    condition_init(&has_token, &monitor, "has_token");
    play((struct cast){waiter, signaller, newcomer, .promised = "WN"});
}
