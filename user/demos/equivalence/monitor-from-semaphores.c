/* One semaphore is the entrance, and each condition has another to sleep on. A signal that finds no
 * waiter must be forgotten, and a semaphore forgets nothing: hence the count. The signaller also
 * waits until its wakeup is taken, or a later waiter could steal it. */
#include "primitives.h"

static il_handle entrance, taken, wakeups[CONDITIONS];
static int waiting[CONDITIONS];

static void enter(void)
{
    il_semaphore_down(entrance);
}

static void leave(void)
{
    il_semaphore_up(entrance);
}

static void wait_for(int condition)
{
    waiting[condition]++;
    leave();
    il_semaphore_down(wakeups[condition]);
    il_semaphore_up(taken);
    enter();
}

static void notify(int condition)
{
    if (waiting[condition] == 0)
        return;
    waiting[condition]--;
    il_semaphore_up(wakeups[condition]);
    il_semaphore_down(taken);
}

static void init(void)
{
    entrance = must(il_semaphore_create("entrance", 1));
    taken = must(il_semaphore_create("taken", 0));
    for (int i = 0; i < CONDITIONS; i++)
        wakeups[i] = must(il_semaphore_create("wakeups", 0));
}

const struct a_monitor monitor_from_semaphores = {init, enter, leave, wait_for, notify};
