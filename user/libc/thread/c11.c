/* <threads.h>, by way of <pthread.h>. */
#include <errno.h>
#include <threads.h>

#include "../sync/lock.h"

static int outcome(int error)
{
    switch (error) {
    case 0:
        return thrd_success;
    case EBUSY:
        return thrd_busy;
    case ETIMEDOUT:
        return thrd_timedout;
    case EAGAIN:
    case ENOMEM:
        return thrd_nomem;
    default:
        return thrd_error;
    }
}

/* Reports should name the program's line, not ours. */
static int taken(mtx_t *mutex, int error, const void *caller)
{
    if (!error)
        mutex->header.taken_at = caller;
    return outcome(error);
}

/* On x86-64 an int is returned in the lower half of a pointer's register. */
int thrd_create(thrd_t *thread, thrd_start_t body, void *argument)
{
    return outcome(pthread_create(thread, NULL, (void *(*)(void *))(void (*)(void))body, argument));
}

_Noreturn void thrd_exit(int result)
{
    pthread_exit((void *)(intptr_t)result);
}

int thrd_join(thrd_t thread, int *result)
{
    void *value;
    int error = pthread_join(thread, &value);
    if (!error && result)
        *result = (int)(intptr_t)value;
    return outcome(error);
}

int thrd_detach(thrd_t thread)
{
    return outcome(pthread_detach(thread));
}

thrd_t thrd_current(void)
{
    return pthread_self();
}

int thrd_equal(thrd_t a, thrd_t b)
{
    return a == b;
}

int thrd_sleep(const struct timespec *duration, struct timespec *left)
{
    return clock_nanosleep(CLOCK_MONOTONIC, 0, duration, left) ? -2 : 0;
}

void thrd_yield(void)
{
    il_yield();
}

int mtx_init(mtx_t *mutex, int type)
{
    pthread_mutexattr_t attributes = {.type = type & mtx_recursive ? PTHREAD_MUTEX_RECURSIVE : 0};
    int error = pthread_mutex_init(mutex, &attributes);
    mutex->header.made_at = CALLER;
    return outcome(error);
}

void mtx_destroy(mtx_t *mutex)
{
    pthread_mutex_destroy(mutex);
}

int mtx_lock(mtx_t *mutex)
{
    return taken(mutex, pthread_mutex_lock(mutex), CALLER);
}

int mtx_trylock(mtx_t *mutex)
{
    return taken(mutex, pthread_mutex_trylock(mutex), CALLER);
}

int mtx_timedlock(mtx_t *mutex, const struct timespec *deadline)
{
    return taken(mutex, pthread_mutex_timedlock(mutex, deadline), CALLER);
}

int mtx_unlock(mtx_t *mutex)
{
    return outcome(pthread_mutex_unlock(mutex));
}

int cnd_init(cnd_t *condition)
{
    int error = pthread_cond_init(condition, NULL);
    condition->header.made_at = CALLER;
    return outcome(error);
}

void cnd_destroy(cnd_t *condition)
{
    pthread_cond_destroy(condition);
}

int cnd_wait(cnd_t *condition, mtx_t *mutex)
{
    return taken(mutex, pthread_cond_wait(condition, mutex), CALLER);
}

int cnd_timedwait(cnd_t *condition, mtx_t *mutex, const struct timespec *deadline)
{
    return taken(mutex, pthread_cond_timedwait(condition, mutex, deadline), CALLER);
}

int cnd_signal(cnd_t *condition)
{
    return outcome(pthread_cond_signal(condition));
}

int cnd_broadcast(cnd_t *condition)
{
    return outcome(pthread_cond_broadcast(condition));
}

int tss_create(tss_t *key, tss_dtor_t destructor)
{
    return pthread_key_create(key, destructor) ? thrd_error : thrd_success;
}

void tss_delete(tss_t key)
{
    pthread_key_delete(key);
}

int tss_set(tss_t key, void *value)
{
    return pthread_setspecific(key, value) ? thrd_error : thrd_success;
}

void *tss_get(tss_t key)
{
    return pthread_getspecific(key);
}

void call_once(once_flag *once, void (*initialize)(void))
{
    pthread_once(once, initialize);
}
