/* A semaphore is a monitor around a counter. */
#include <sync/monitor.h>

#include "primitives.h"

static struct {
    struct monitor monitor;
    struct condition positive;
    int value;
} all[SEMAPHORES];

static void down(int i)
{
    monitor_enter(&all[i].monitor);
    while (all[i].value == 0)
        condition_wait(&all[i].positive);
    all[i].value--;
    monitor_leave(&all[i].monitor);
}

static void up(int i)
{
    monitor_enter(&all[i].monitor);
    all[i].value++;
    condition_notify(&all[i].positive);
    monitor_leave(&all[i].monitor);
}

static void init(int i, int value)
{
    monitor_init(&all[i].monitor, "semaphore");
    condition_init(&all[i].positive, &all[i].monitor, "positive");
    all[i].value = value;
}

const struct semaphores semaphores_from_monitor = {init, down, up};
