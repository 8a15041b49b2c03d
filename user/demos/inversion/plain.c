/* WRONG: without inheritance, High blocks and the scheduler rightly prefers Medium to Low. So High
 * waits for as long as Medium likes. This is what kept resetting Mars Pathfinder. */
#include "scenario.h"

static il_handle mutex;

static void lock(int priority)
{
    (void)priority;
    il_mutex_lock(mutex);
}

static void unlock(int priority)
{
    (void)priority;
    il_mutex_unlock(mutex);
}

void plain(void)
{
    mutex = il_mutex_create("mutex", IL_MUTEX_NO_INHERITANCE);
    run_scenario(lock, unlock);
}
