/* WRONG: monitor.c with Mesa's signal. The waiter now queues at the entrance like anybody else,
 * and whoever gets in before it may use up what it was woken for. It needs `while`. */
#include <sync/monitor.h>

#include "buffer.h"

static struct monitor monitor;
static struct condition not_full, not_empty;
static int count;

static void put(int item)
{
    monitor_enter(&monitor);
    if (count == slots)
        condition_wait(&not_full);
    insert_item(item);
    count++;
    condition_notify(&not_empty);
    monitor_leave(&monitor);
}

static int take(void)
{
    monitor_enter(&monitor);
    if (count == 0)
        condition_wait(&not_empty);
    int item = remove_item();
    count--;
    condition_notify(&not_full);
    monitor_leave(&monitor);
    return item;
}

void with_mesa_if(void)
{
    monitor_init(&monitor, "buffer");
    condition_init(&not_full, &monitor, "not_full");
    condition_init(&not_empty, &monitor, "not_empty");
    run_buffer(put, take);
}
