/* Priority inheritance, which the kernel's mutex has by default: while High waits, Low runs at
 * High's priority, so Medium cannot come between them. */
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

void inherit(void)
{
    mutex = il_mutex_create("mutex", 0);
    run_scenario(lock, unlock);
}
