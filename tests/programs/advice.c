/* What a report should observe, and advise, at its end. */
#include "verdicts/cases.h"

static pthread_mutex_t other = PTHREAD_MUTEX_INITIALIZER;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static sem_t gate, items;
static int balance, history[200];

static void *one_forgets(void *id)
{
    if (!id)
        lock(&mutex);
    balance++; /* forgets */
    if (!id)
        unlock(&mutex);
    return NULL;
}

static void *two_locks(void *id)
{
    lock(id ? &mutex : &other);
    balance++;
    unlock(id ? &mutex : &other);
    return NULL;
}

static void *semaphore_as_lock(void *id)
{
    if (!id)
        sem_wait(&gate);
    balance++;
    if (!id)
        sem_post(&gate);
    return NULL;
}

static void *only_read_locks(void *unused)
{
    pthread_rwlock_rdlock(&rwlock);
    balance++;
    pthread_rwlock_unlock(&rwlock);
    return unused;
}

static void *guarded_elsewhere(void *unused)
{
    lock(&mutex);
    balance++; /* guarded */
    unlock(&mutex);
    return unused;
}

static void *unguarded(void *unused)
{
    balance = 0;
    return unused;
}

static void *lost_signal(void *id)
{
    lock(&mutex);
    if (id)
        pthread_cond_wait(&changed, &mutex);
    else
        pthread_cond_signal(&changed); /* too early */
    unlock(&mutex);
    return NULL;
}

static void *waits_inside(void *id)
{
    lock(&mutex);
    id ? sem_post(&items) : sem_wait(&items);
    unlock(&mutex);
    return NULL;
}

static void *check_then_act(void *unused)
{
    lock(&mutex);
    bool is_empty = balance == 0; /* checks */
    unlock(&mutex);
    lock(&mutex);
    balance += is_empty; /* acts */
    assert(balance == 1);
    unlock(&mutex);
    return unused;
}

/* The racing write is the first of some thousand steps. */
static void *long_ago(void *id)
{
    if (id)
        return (void *)(long)history[0]; /* reads late */
    for (int round = 0; round < (int)(sizeof history / sizeof *history) * 10; round++) {
        history[round / 10] = round; /* writes early */
        lock(&mutex);
        unlock(&mutex);
    }
    return NULL;
}

#define PAIR(name)                                                                                 \
    PROGRAM(of_##name)                                                                             \
    {                                                                                              \
        sem_init(&gate, 0, 1);                                                                     \
        sem_init(&items, 0, 0);                                                                    \
        start(2, name);                                                                            \
    }

PAIR(one_forgets)
PAIR(two_locks)
PAIR(semaphore_as_lock)
PAIR(only_read_locks)
PAIR(lost_signal)
PAIR(waits_inside)
PAIR(check_then_act)
PAIR(long_ago)

PROGRAM(of_guarded_elsewhere)
{
    start(1, guarded_elsewhere);
    join_all();
    thread_count = 0;
    start(2, unguarded);
}

PROGRAM(of_bystanders)
{
    start(20, do_nothing);
    start(2, unguarded);
}
