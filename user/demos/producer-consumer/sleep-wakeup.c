/* WRONG: the lost wakeup. Looking at `count` and going to sleep are two steps, and a wakeup that
 * falls between them finds nobody asleep. A semaphore would have remembered it.
 *
 *     consumer                 producer
 *     sees count == 0
 *                              inserts, and wakes nobody
 *                              fills the buffer, and sleeps
 *     sleeps
 */
#include "buffer.h"

static atomic_int count;
static uint32_t producer, consumer; /* futex words that never change: just places to sleep */

static void sleep_as(uint32_t *who)
{
    narrate("is about to sleep");
    let_others_block();
    narrate("sleeps");
    il_futex_wait(who, 0, IL_FOREVER, 0);
}

static void wakeup(uint32_t *who)
{
    if (il_futex_wake(who, 1) == 0)
        narrate("sends a wakeup, but nobody sleeps");
}

static void put(int item)
{
    while (count == slots)
        sleep_as(&producer);
    insert_item(item);
    if (++count == 1)
        wakeup(&consumer);
}

static int take(void)
{
    while (count == 0)
        sleep_as(&consumer);
    int item = remove_item();
    if (--count == slots - 1)
        wakeup(&producer);
    return item;
}

void with_sleep_wakeup(void)
{
    traffic.producers = traffic.consumers = 1; /* more would add the fault of unsynchronized.c */
    run_buffer(put, take);
}
