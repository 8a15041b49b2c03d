/* A monitor in Brinch Hansen's style. The signaller leaves and the waiter is the very next thread
 * inside, so what it waited for is still true: `if` suffices. */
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
    condition_signal_and_leave(&not_empty);
}

static int take(void)
{
    monitor_enter(&monitor);
    if (count == 0)
        condition_wait(&not_empty);
    int item = remove_item();
    count--;
    condition_signal_and_leave(&not_full);
    return item;
}

void with_monitor(void)
{
    monitor_init(&monitor, "buffer");
    condition_init(&not_full, &monitor, "not_full");
    condition_init(&not_empty, &monitor, "not_empty");
    run_buffer(put, take);
}
