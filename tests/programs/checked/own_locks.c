/* Two threads use one kind of lock, whose source the test compiles in with this. */
#include "../explore/common.h"

#include <string.h>
#include <sync/locks.h>

static int data, seen[2];

#define EXCLUSION(name, type, enter, leave)                                                        \
    static void *by_##name(void *argument)                                                         \
    {                                                                                              \
        static type lock;                                                                          \
        int me __attribute__((unused)) = (int)(long)argument;                                      \
        struct mcs_node node __attribute__((unused));                                              \
        enter;                                                                                     \
        data++;                                                                                    \
        leave;                                                                                     \
        return NULL;                                                                               \
    }
#undef lock
#define SIMPLE(name) EXCLUSION(name, struct name, name##_lock(&lock), name##_unlock(&lock))

SIMPLE(tas)
SIMPLE(ttas)
SIMPLE(cas)
SIMPLE(backoff)
SIMPLE(ticket)
SIMPLE(llsc)
EXCLUSION(mcs, struct mcs, mcs_lock(&lock, &node), mcs_unlock(&lock, &node))
EXCLUSION(peterson, struct peterson, peterson_lock(&lock, me), peterson_unlock(&lock, me))
EXCLUSION(dekker, struct dekker, dekker_lock(&lock, me), dekker_unlock(&lock, me))
EXCLUSION(bakery, struct bakery, bakery_lock(&lock, me, 2), bakery_unlock(&lock, me))

/* NOLINTBEGIN(misc-non-copyable-objects): they are only declared */
EXCLUSION(mutex, pthread_mutex_t, pthread_mutex_lock(&lock), pthread_mutex_unlock(&lock))
EXCLUSION(spinlock, pthread_spinlock_t, pthread_spin_lock(&lock), pthread_spin_unlock(&lock))
EXCLUSION(rwlock, pthread_rwlock_t, pthread_rwlock_wrlock(&lock), pthread_rwlock_unlock(&lock))
/* NOLINTEND(misc-non-copyable-objects) */

static void *by_semaphore(void *me)
{
    static sem_t filled;
    if (me)
        sem_wait(&filled);
    data++;
    sem_post(&filled);
    return NULL;
}

static void *by_condition(void *me)
{
    static pthread_mutex_t mutex;
    static pthread_cond_t changed;
    pthread_mutex_lock(&mutex);
    while (me && !data)
        pthread_cond_wait(&changed, &mutex);
    data++;
    pthread_mutex_unlock(&mutex);
    pthread_cond_signal(&changed);
    return NULL;
}

static void set_data(void)
{
    data = 2;
}

static void *by_once(void *me)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, set_data);
    seen[(long)me] = data;
    return NULL;
}

static pthread_barrier_t barrier;

static void *by_barrier(void *me)
{
    if (!me)
        set_data();
    pthread_barrier_wait(&barrier);
    seen[(long)me] = data;
    return NULL;
}

#define KIND(name)                                                                                 \
    {                                                                                              \
#name, by_##name                                                                           \
    }

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void *(*body)(void *);
    } kinds[] = {KIND(tas),   KIND(ttas),     KIND(cas),      KIND(backoff),   KIND(ticket),
                 KIND(llsc),  KIND(mcs),      KIND(peterson), KIND(dekker),    KIND(bakery),
                 KIND(mutex), KIND(spinlock), KIND(rwlock),   KIND(semaphore), KIND(condition),
                 KIND(once),  KIND(barrier)};
    pthread_barrier_init(&barrier, NULL, 2);
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (argc > 1 && strcmp(argv[1], kinds[i].name) == 0)
            start(2, kinds[i].body);
    join_all();
    assert(data == 2);
    return 0;
}
