/* The priority ceiling: whoever takes the lock first rises to the priority of its highest user. It
 * needs no help from the mutex, but somebody has to know all the users in advance. */
#include "scenario.h"

enum { CEILING = HIGH };

static il_handle mutex;

static void lock(int priority)
{
    (void)priority;
    il_thread_set_priority(il_thread_self(), CEILING, IL_FIFO);
    il_mutex_lock(mutex);
}

static void unlock(int priority)
{
    il_mutex_unlock(mutex);
    il_thread_set_priority(il_thread_self(), priority, IL_FIFO);
}

void ceiling(void)
{
    mutex = il_mutex_create("mutex", IL_MUTEX_NO_INHERITANCE);
    run_scenario(lock, unlock);
}
