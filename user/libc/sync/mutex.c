/* Mutexes: the futex lock, and around it what the attributes ask for. */
#include "mutex.h"

#include <errno.h>

#include "deadline.h"

int pthread_mutex_lock(pthread_mutex_t *mutex)
{
    return mutex_lock(mutex, IL_FOREVER, CALLER);
}

int pthread_mutex_unlock(pthread_mutex_t *mutex)
{
    return mutex_unlock(mutex);
}

int pthread_mutex_trylock(pthread_mutex_t *mutex)
{
    int error = mutex_lock(mutex, IL_NO_WAIT, CALLER);
    return error == ETIMEDOUT || error == EDEADLK ? EBUSY : error;
}

int pthread_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *when)
{
    return mutex_lock(mutex, __deadline(CLOCK_REALTIME, when), CALLER);
}

int pthread_mutex_clocklock(pthread_mutex_t *mutex, clockid_t clock, const struct timespec *when)
{
    return mutex_lock(mutex, __deadline(clock, when), CALLER);
}

/* A process that is killed cannot hand its mutexes on. So the kernel is asked whether the owner
 * still lives, and if not, the first to replace its id has the mutex. */
static int acquire_from_any_process(pthread_mutex_t *mutex, il_time deadline)
{
    uint32_t *word = &mutex->header.word;
    mutex_label(mutex);
    while (!compare_and_swap(word, 0, __self_id | LOCK_SLEEPERS)) {
        uint32_t seen = __atomic_load_n(word, __ATOMIC_RELAXED), marked = seen | LOCK_SLEEPERS;
        if (seen == 0 || !compare_and_swap(word, seen, marked))
            continue;
        uint32_t owner = (seen & IL_THREAD_ID_MASK) | mutex_inherits(mutex) | IL_FUTEX_ROBUST;
        int status =
            il_futex_wait(word, marked, deadline == BAD_DEADLINE ? IL_NO_WAIT : deadline, owner);
        if (status == IL_TIMED_OUT)
            return deadline == BAD_DEADLINE ? EINVAL : ETIMEDOUT;
        if (status == IL_OWNER_DIED && compare_and_swap(word, marked, __self_id | LOCK_SLEEPERS)) {
            mutex->damage = mutex->damage ? mutex->damage : EOWNERDEAD;
            mutex->depth = 0;
            break;
        }
    }
    return 0;
}

static int acquire(pthread_mutex_t *mutex, il_time deadline, bool slept)
{
    if (!slept && lock_try(&mutex->header))
        return 0;
    if (mutex->attributes.robust && mutex->attributes.shared)
        return acquire_from_any_process(mutex, deadline);
    if (deadline == BAD_DEADLINE)
        return EINVAL;
    if (deadline == IL_NO_WAIT)
        return ETIMEDOUT;
    mutex_label(mutex);
    return __lock_wait(&mutex->header, deadline, mutex_inherits(mutex)) ? 0 : ETIMEDOUT;
}

/* We rise to the ceiling first, so that we never hold the mutex below it. */
static int acquire_at_ceiling(pthread_mutex_t *mutex, il_time deadline, bool slept)
{
    int ceiling = mutex->attributes.ceiling;
    if (__self->priority > ceiling && !slept)
        return EINVAL;
    __ceiling_count(ceiling, +1);
    int error = acquire(mutex, deadline, slept);
    if (!error && mutex->attributes.ceiling == ceiling)
        return 0;
    if (!error) /* the ceiling was changed while we waited */
        __ceiling_count(mutex->attributes.ceiling, +1);
    __ceiling_count(ceiling, -1);
    return error;
}

int __mutex_lock(pthread_mutex_t *mutex, il_time deadline, bool slept, const void *caller)
{
    const pthread_mutexattr_t *is = &mutex->attributes;
    if (is->type != PTHREAD_MUTEX_NORMAL && lock_owner(&mutex->header) == __self_id) {
        if (is->type == PTHREAD_MUTEX_ERRORCHECK)
            return EDEADLK;
        if (mutex->depth == UINT16_MAX)
            return EAGAIN;
        mutex->depth++;
        return 0;
    }

    int error = is->protocol == PTHREAD_PRIO_PROTECT ? acquire_at_ceiling(mutex, deadline, slept)
                                                     : acquire(mutex, deadline, slept);
    if (error)
        return error;
    mutex->header.taken_at = caller;
    if (is->robust) {
        mutex->next_robust = __self->robust_mutexes;
        __self->robust_mutexes = mutex;
    }
    error = mutex->damage;
    if (error == ENOTRECOVERABLE)
        __mutex_unlock(mutex);
    return error;
}

static void forget_robust(pthread_mutex_t *mutex)
{
    pthread_mutex_t **link = &__self->robust_mutexes;
    while (*link != mutex)
        link = &(*link)->next_robust;
    *link = mutex->next_robust;
    if (mutex->damage)
        mutex->damage = ENOTRECOVERABLE;
}

int __mutex_unlock(pthread_mutex_t *mutex)
{
    pthread_mutexattr_t is = mutex->attributes; /* a copy: once released, it may be freed */
    if ((is.type || is.protocol || is.robust) && lock_owner(&mutex->header) != __self_id)
        return EPERM;
    if (mutex->depth > 0) {
        mutex->depth--;
        return 0;
    }
    if (is.robust)
        forget_robust(mutex);
    lock_release(&mutex->header);
    if (is.protocol == PTHREAD_PRIO_PROTECT)
        __ceiling_count(is.ceiling, -1);
    return 0;
}

void __mutexes_abandon(void)
{
    while (__self->robust_mutexes) {
        pthread_mutex_t *mutex = __self->robust_mutexes;
        __self->robust_mutexes = mutex->next_robust;
        mutex->damage = EOWNERDEAD;
        mutex->depth = 0;
        lock_release(&mutex->header);
    }
}

int pthread_mutex_consistent(pthread_mutex_t *mutex)
{
    if (mutex->damage != EOWNERDEAD || lock_owner(&mutex->header) != __self_id)
        return EINVAL;
    mutex->damage = 0;
    return 0;
}

int pthread_mutex_getprioceiling(const pthread_mutex_t *mutex, int *ceiling)
{
    if (mutex->attributes.protocol != PTHREAD_PRIO_PROTECT)
        return EINVAL;
    *ceiling = mutex->attributes.ceiling;
    return 0;
}

int pthread_mutex_setprioceiling(pthread_mutex_t *mutex, int ceiling, int *old)
{
    if (mutex->attributes.protocol != PTHREAD_PRIO_PROTECT ||
        !__priority_valid(SCHED_FIFO, ceiling))
        return EINVAL;
    bool held = lock_owner(&mutex->header) == __self_id;
    if (held) {
        __ceiling_count(ceiling, +1);
        __ceiling_count(mutex->attributes.ceiling, -1);
    } else {
        acquire(mutex, IL_FOREVER, false);
    }
    if (old)
        *old = mutex->attributes.ceiling;
    mutex->attributes.ceiling = ceiling;
    if (!held)
        lock_release(&mutex->header);
    return 0;
}

int pthread_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *attributes)
{
    /* NOLINTNEXTLINE(misc-non-copyable-objects): to its maker it is not opaque */
    *mutex = (pthread_mutex_t){.header = {.kind = IL_LOCK_MUTEX, .made_at = CALLER}};
    if (attributes)
        mutex->attributes = *attributes;
    return 0;
}

int pthread_mutex_destroy(pthread_mutex_t *mutex)
{
    return lock_owner(&mutex->header) ? EBUSY : 0;
}
