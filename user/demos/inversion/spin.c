/* WRONG: a spinning thread is a ready thread. High keeps the CPU, Low never gets to unlock, and the
 * scheduler sees nothing amiss. */
#include <sync/locks.h>

#include "scenario.h"

static struct tas spinlock;

static void lock(int priority)
{
    (void)priority;
    tas_lock(&spinlock);
}

static void unlock(int priority)
{
    (void)priority;
    tas_unlock(&spinlock);
}

void spin(void)
{
    run_scenario(lock, unlock);
}
