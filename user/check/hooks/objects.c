/* The beginning and the end of POSIX's objects. Each is a write to the object. */
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>

#include "../model/futex.h"
#include "call.h"

static void begin_init(void *object, size_t size, const void *attributes, size_t attributes_size,
                       bool is_shareable, uintptr_t caller)
{
    begin_added_call(object, (struct step){.verb = "initialize", .is_access = true});
    if (IS_PROGRAM(caller))
        reads(attributes, attributes_size);
    watch_init(object, is_shareable);
    writes(object, size);
}

static int made(void *object, int error)
{
    if (!error)
        ((struct il_lock_header *)object)->made_at = (const void *)self->next.site;
    name_object((uintptr_t)object, "", self->next.site);
    if (!is_version_1())
        order_forget((uintptr_t)object);
    return error;
}

#define INIT(name, type, attributes_type)                                                          \
    int WRAP(name)(type * object, const attributes_type *with)                                     \
    {                                                                                              \
        begin_init(object, sizeof(type), with, sizeof *with, with && with->shared, RETURN_SITE);   \
        return made(object, REAL(name)(object, with));                                             \
    }

INIT(pthread_mutex_init, pthread_mutex_t, pthread_mutexattr_t)
INIT(pthread_cond_init, pthread_cond_t, pthread_condattr_t)
INIT(pthread_rwlock_init, pthread_rwlock_t, pthread_rwlockattr_t)

int WRAP(pthread_barrier_init)(pthread_barrier_t *barrier, const pthread_barrierattr_t *with,
                               unsigned count)
{
    begin_init(barrier, sizeof *barrier, with, sizeof *with, with && with->shared, RETURN_SITE);
    return made(barrier, REAL(pthread_barrier_init)(barrier, with, count));
}

int WRAP(pthread_spin_init)(pthread_spinlock_t *lock, int shared)
{
    begin_init(lock, sizeof *lock, NULL, 0, shared, 0);
    return made(lock, REAL(pthread_spin_init)(lock, shared));
}

int WRAP(sem_init)(sem_t *semaphore, int shared, unsigned value)
{
    begin_init(semaphore, sizeof *semaphore, NULL, 0, shared, 0);
    watch_semaphore(semaphore, value);
    return made(semaphore, REAL(sem_init)(semaphore, shared, value));
}

/* Only the library knows whether a waiter has been released already, and may still leave. */
#define DESTROY(name, type, kind, is_busy)                                                         \
    int WRAP(name)(type * object)                                                                  \
    {                                                                                              \
        begin_added_call(object, (struct step){.verb = "destroy"});                                \
        uses(object, kind);                                                                        \
        futex_let_leave(object);                                                                   \
        struct step step = self->next;                                                             \
        int result = REAL(name)(object);                                                           \
        self->next = step;                                                                         \
        watch_destroy(object, is_busy);                                                            \
        writes(object, 1);                                                                         \
        return result;                                                                             \
    }

DESTROY(pthread_mutex_destroy, pthread_mutex_t, IL_LOCK_MUTEX, result == EBUSY)
DESTROY(pthread_cond_destroy, pthread_cond_t, IL_LOCK_CONDITION, result == EBUSY)
DESTROY(pthread_rwlock_destroy, pthread_rwlock_t, IL_LOCK_RWLOCK, result == EBUSY)
DESTROY(pthread_barrier_destroy, pthread_barrier_t, IL_LOCK_BARRIER, result == EBUSY)
DESTROY(pthread_spin_destroy, pthread_spinlock_t, IL_LOCK_SPINLOCK, result == EBUSY)
DESTROY(sem_destroy, sem_t, IL_LOCK_SEMAPHORE, result != 0)
