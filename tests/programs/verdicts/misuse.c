/* Calls whose behaviour is undefined, and memory that is used outside its life. */
#include "cases.h"

static sem_t units;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static int ready, *escaped;

static void join_last(void)
{
    pthread_join(threads[--thread_count], NULL); /* joins */
}

static void *unlock_it(void *unused)
{
    unlock(&mutex); /* unlocks */
    return unused;
}

PROGRAM(unlock_foreign)
{
    pthread_mutexattr_t checked;
    pthread_mutexattr_init(&checked);
    pthread_mutexattr_settype(&checked, PTHREAD_MUTEX_ERRORCHECK);
    pthread_mutex_init(&mutex, MENDED ? &checked : NULL);
    lock(&mutex);
    start(1, unlock_it);
}

PROGRAM(unlock_rwlock_twice)
{
    pthread_rwlock_rdlock(&rwlock);
    for (int i = MENDED; i < 2; i++)
        pthread_rwlock_unlock(&rwlock); /* unlocks rwlock */
}

PROGRAM(wait_unheld)
{
    lock_if_mended();
    pthread_cond_timedwait(&changed, &mutex, &(struct timespec){1, 0}); /* waits unheld */
}

static void *wait_with(void *id)
{
    static pthread_mutex_t other = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_t *own = id && !MENDED ? &other : &mutex;
    lock(own);
    pthread_cond_timedwait(&changed, own, &(struct timespec){2000000000, 0});
    unlock(own);
    return NULL;
}

PROGRAM(two_mutexes)
{
    start(2, wait_with);
}

PROGRAM(uninitialized_block)
{
    pthread_mutex_t *own = malloc(sizeof(pthread_mutex_t));
    if (MENDED) /* NOLINTNEXTLINE(misc-non-copyable-objects): students do this */
        *own = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    lock(own); /* locks block */
    unlock(own);
    free(own);
}

static void use_local_semaphore(bool initializes)
{
    sem_t local;
    if (initializes)
        sem_init(&local, 0, 0);
    sem_post(&local); /* posts local */
}

PROGRAM(uninitialized_local)
{
    use_local_semaphore(true);
    use_local_semaphore(MENDED);
}

PROGRAM(used_before_init)
{
    if (!MENDED)
        sem_post(&units); /* posts early */
    sem_init(&units, 0, 0);
}

static void *lock_once(void *unused)
{
    lock(&mutex);
    unlock(&mutex);
    return unused;
}

PROGRAM(initialized_late)
{
    start(!MENDED, lock_once);
    pthread_mutex_init(&mutex, NULL); /* initializes late */
    start(MENDED, lock_once);
}

PROGRAM(used_after_destroy)
{
    pthread_cond_destroy(&changed);
    if (MENDED)
        pthread_cond_init(&changed, NULL);
    pthread_cond_signal(&changed); /* signals */
}

PROGRAM(initialized_while_held)
{
    lock(&mutex);
    unlock_if_mended();
    pthread_mutex_init(&mutex, NULL); /* initializes again */
}

static void *wait_until_ready(void *unused)
{
    lock(&mutex);
    sem_post(&units);
    while (!ready)
        pthread_cond_wait(&changed, &mutex);
    unlock(&mutex);
    return unused;
}

/* Once its waiters are signalled, a condition may go. */
PROGRAM(destroyed_while_awaited)
{
    sem_init(&units, 0, 0);
    start(1, wait_until_ready);
    sem_wait(&units);
    lock(&mutex);
    ready = 1;
    if (MENDED)
        pthread_cond_broadcast(&changed);
    pthread_cond_destroy(&changed); /* destroys awaited */
    unlock(&mutex);
}

PROGRAM(joined_twice)
{
    start(1, do_nothing);
    pthread_t first = threads[0];
    join_last();
    start(1, do_nothing);
    if (!MENDED)
        pthread_join(first, NULL); /* joins again */
}

PROGRAM(joined_nothing)
{
    start(1, do_nothing);
    thread_count += !MENDED;
    join_last();
}

PROGRAM(joined_detached)
{
    start(1, do_nothing);
    pthread_detach(threads[0]);
    MENDED ? (void)thread_count-- : join_last();
}

static void *read_escaped(void *unused)
{
    ready = *escaped; /* reads escaped */
    return unused;
}

static void lend_local(void)
{
    int local = 1;
    escaped = &local;
    start(1, read_escaped);
    if (MENDED)
        join_last();
    /* NOLINTNEXTLINE(clang-analyzer-core.StackAddressEscape): that is the bug */
}

PROGRAM(function_has_returned)
{
    lend_local();
}

static void *leave_a_pointer(void *unused)
{
    static int lasting;
    int local = 1;
    escaped = MENDED ? &lasting : &local;
    pthread_exit(unused);
}

PROGRAM(thread_has_ended)
{
    start(1, leave_a_pointer);
    join_last();
    read_escaped(NULL);
}

PROGRAM(past_block)
{
    int count = 5000, *block = malloc(count * sizeof *block);
    for (int i = 0; i < count + !MENDED; i++)
        block[i] = i; /* fills */
    free(block);
}

PROGRAM(past_block_by_library)
{
    const char *word = "word";
    char *copy = malloc(strlen(word) + MENDED);
    sprintf(copy, "%s", word); /* prints into */
    free(copy);
}

PROGRAM(freed_large)
{
    escaped = calloc(1, 1 << 20);
    if (!MENDED)
        free(escaped);
    read_escaped(NULL); /* NOLINT(clang-analyzer-unix.Malloc): that is the bug */
}

PROGRAM(stale_after_realloc)
{
    escaped = calloc(4, sizeof *escaped);
    int *moved = realloc(escaped, 5 * sizeof *escaped);
    if (MENDED)
        escaped = moved;
    read_escaped(NULL);
    free(moved);
}

PROGRAM(freed_twice)
{
    escaped = malloc(1);
    for (int i = MENDED; i < 2; i++)
        free(escaped); /* NOLINT(clang-analyzer-unix.Malloc) */ /* frees */
}
