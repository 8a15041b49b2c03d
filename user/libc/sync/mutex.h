/* What condition variables need of mutexes. */
#pragma once

#include "lock.h"

/* A plain mutex is the futex lock and nothing more. */
static inline bool mutex_is_plain(const pthread_mutex_t *mutex)
{
    const pthread_mutexattr_t *is = &mutex->attributes;
    return !is->type && !is->protocol && !is->robust && !is->shared;
}

static inline uint32_t mutex_inherits(const pthread_mutex_t *mutex)
{
    return mutex->attributes.protocol == PTHREAD_PRIO_INHERIT ? IL_FUTEX_INHERIT : 0;
}

/* For deadlock reports. Several waiters may do this at once. */
static inline void mutex_label(pthread_mutex_t *mutex)
{
    __atomic_store_n(&mutex->header.kind, IL_LOCK_MUTEX, __ATOMIC_RELAXED);
}

/* Any kind of mutex. A thread that has `slept` on its futex must pass on the wake. */
int __mutex_lock(pthread_mutex_t *mutex, il_time deadline, bool slept, const void *caller);
int __mutex_unlock(pthread_mutex_t *mutex);

static inline int mutex_lock(pthread_mutex_t *mutex, il_time deadline, const void *caller)
{
    if (!mutex_is_plain(mutex) || !lock_try(&mutex->header))
        return __mutex_lock(mutex, deadline, false, caller);
    mutex->header.taken_at = caller;
    return 0;
}

static inline int mutex_unlock(pthread_mutex_t *mutex)
{
    if (!mutex_is_plain(mutex))
        return __mutex_unlock(mutex);
    lock_release(&mutex->header);
    return 0;
}
