/* Threads that wait for ever, in a program that does not. */
#include "cases.h"

static pthread_mutex_t pair[2] = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER};
static pthread_rwlock_t rwlocks[2] = {PTHREAD_RWLOCK_INITIALIZER, PTHREAD_RWLOCK_INITIALIZER};
static sem_t gate, parcels;

/* Main does not wait for its threads. */
static void leave_after_a_while(void)
{
    usleep(1200000);
    thread_count = 0;
}

static void *take_both(void *id)
{
    long first = MENDED ? 0 : (long)id;
    lock(&pair[first]);
    usleep(20000);
    lock(&pair[1 - first]); /* takes second */
    unlock(&pair[1 - first]);
    unlock(&pair[first]);
    return NULL;
}

PROGRAM(cycle)
{
    start(2, take_both);
    leave_after_a_while();
}

static void *read_then_write(void *id)
{
    pthread_rwlock_rdlock(&rwlocks[(long)id]);
    usleep(20000);
    (MENDED ? pthread_rwlock_rdlock : pthread_rwlock_wrlock)(&rwlocks[!id]); /* second rwlock */
    pthread_rwlock_unlock(&rwlocks[0]);
    pthread_rwlock_unlock(&rwlocks[1]);
    return NULL;
}

PROGRAM(cycle_of_readers)
{
    start(2, read_then_write);
    leave_after_a_while();
}

static void *join_with_lock(void *unused)
{
    pthread_t child;
    lock(&pair[0]);
    pthread_create(&child, NULL, take_both, NULL);
    if (MENDED)
        unlock(&pair[0]);
    pthread_join(child, NULL); /* joins holding */
    return unused;
}

PROGRAM(cycle_through_join)
{
    start(1, join_with_lock);
    leave_after_a_while();
}

static void *take(void *unused)
{
    if (MENDED)
        sem_wait(&parcels);
    sem_wait(&gate);
    if (!MENDED)
        sem_wait(&parcels); /* waits inside */
    sem_post(&gate);
    return unused;
}

static void *give(void *unused)
{
    usleep(20000);
    sem_wait(&gate);
    sem_post(&parcels);
    sem_post(&gate);
    return unused;
}

PROGRAM(behind_a_semaphore)
{
    sem_init(&gate, 0, 1);
    sem_init(&parcels, 0, 0);
    start(1, take);
    start(1, give);
    leave_after_a_while();
}

static void *forget_to_unlock(void *unused)
{
    lock(&mutex); /* forgets */
    unlock_if_mended();
    return unused;
}

PROGRAM(behind_an_ended_thread)
{
    start(2, forget_to_unlock);
    leave_after_a_while();
}

/* ---- For --check alone: the order of locks ---- */

static void nest(pthread_rwlock_t *outer, pthread_mutex_t *first, pthread_mutex_t *second)
{
    (MENDED ? pthread_rwlock_wrlock : pthread_rwlock_rdlock)(outer);
    lock(first);
    lock(second); /* nests */
    unlock(second);
    unlock(first);
    pthread_rwlock_unlock(outer);
}

PROGRAM(order_under_a_read_lock)
{
    nest(&rwlocks[0], &pair[0], &pair[1]);
    nest(&rwlocks[0], &pair[1], &pair[0]);
}

PROGRAM(order_of_rwlocks)
{
    read_then_write((void *)0);
    read_then_write((void *)1);
}

static void both(pthread_mutex_t *first, pthread_mutex_t *second)
{
    lock(first);
    lock(second); /* both */
    unlock(second);
    unlock(first);
}

PROGRAM(order_through_a_destroyed_mutex)
{
    both(&pair[0], &mutex);
    both(&mutex, &pair[1]);
    if (MENDED)
        pthread_mutex_destroy(&mutex);
    both(&pair[1], &pair[0]);
}
