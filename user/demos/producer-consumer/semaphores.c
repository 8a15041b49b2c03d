/* Dijkstra's solution. Two semaphores count what each side waits for, and a mutex keeps the
 * buffer's indices whole. Nobody waits for a slot while holding the mutex. */
#include "buffer.h"

static il_handle empty, full, mutex;

static void put(int item)
{
    il_semaphore_down(empty);
    il_mutex_lock(mutex);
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

void with_semaphores(void)
{
    empty = il_semaphore_create("empty", slots);
    full = il_semaphore_create("full", 0);
    mutex = il_mutex_create("mutex", 0);
    run_buffer(put, take);
}
