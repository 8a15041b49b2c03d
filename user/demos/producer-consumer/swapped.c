/* WRONG: semaphores.c with two lines swapped. A producer that finds the buffer full sleeps with
 * the mutex in its hand, so no consumer can ever make room. */
#include "buffer.h"

static il_handle empty, full, mutex;

static void put(int item)
{
    il_mutex_lock(mutex);
    il_semaphore_down(empty);
    insert_item(item);
    il_mutex_unlock(mutex);
    il_semaphore_up(full);
}

static int take(void)
{
    il_semaphore_down(full);
    il_mutex_lock(mutex);
    int item = remove_item();
    il_mutex_unlock(mutex);
    il_semaphore_up(empty);
    return item;
}

void with_swapped(void)
{
    empty = il_semaphore_create("empty", slots);
    full = il_semaphore_create("full", 0);
    mutex = il_mutex_create("mutex", 0);
    run_buffer(put, take);
}
