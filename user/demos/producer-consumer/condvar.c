/* POSIX condition variables have Mesa's meaning: a signal is only a hint that the state was right
 * a moment ago. So a waiter looks again, in a loop. */
#include <pthread.h>

#include "buffer.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t not_full = PTHREAD_COND_INITIALIZER, not_empty = PTHREAD_COND_INITIALIZER;
static int count;

static void put(int item)
{
    pthread_mutex_lock(&mutex);
    while (count == slots)
        pthread_cond_wait(&not_full, &mutex);
    insert_item(item);
    count++;
    pthread_cond_signal(&not_empty);
    pthread_mutex_unlock(&mutex);
}

static int take(void)
{
    pthread_mutex_lock(&mutex);
    while (count == 0)
        pthread_cond_wait(&not_empty, &mutex);
    int item = remove_item();
    count--;
    pthread_cond_signal(&not_full);
    pthread_mutex_unlock(&mutex);
    return item;
}

void with_condvar(void)
{
    run_buffer(put, take);
}
