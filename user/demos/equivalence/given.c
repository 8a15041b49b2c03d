/* The ready-made semaphores and monitor, in the shape of the tables. */
#include <sync/monitor.h>

#include "primitives.h"

static il_handle handles[SEMAPHORES];

static void init_semaphore(int semaphore, int value)
{
    handles[semaphore] = must(il_semaphore_create("given", value));
}

static void down(int semaphore)
{
    il_semaphore_down(handles[semaphore]);
}

static void up(int semaphore)
{
    il_semaphore_up(handles[semaphore]);
}

const struct semaphores kernel_semaphores = {init_semaphore, down, up};

static struct monitor monitor;
static struct condition conditions[CONDITIONS];

static void init_monitor(void)
{
    monitor_init(&monitor, "given");
    for (int i = 0; i < CONDITIONS; i++)
        condition_init(&conditions[i], &monitor, "given condition");
}

static void enter(void)
{
    monitor_enter(&monitor);
}

static void leave(void)
{
    monitor_leave(&monitor);
}

static void wait_for(int condition)
{
    condition_wait(&conditions[condition]);
}

static void notify(int condition)
{
    condition_notify(&conditions[condition]);
}

const struct a_monitor toolkit_monitor = {init_monitor, enter, leave, wait_for, notify};
