/* Readers and writers, as a monitor. Waiters rank by priority, and within one a writer is above a
 * reader. Nobody passes a waiter of higher rank, so a stream of readers cannot starve a writer. */
#include <errno.h>

#include "deadline.h"
#include "guard.h"
#include "lock.h"

enum role { READER, WRITER };

static __thread unsigned reading; /* how many read locks this thread holds, on any rwlock */

static int rank_of(int priority, enum role role)
{
    return 2 * priority + (int)role;
}

static bool outranked(const pthread_rwlock_t *lock, int rank)
{
    for (int above = rank + 1; lock->waiters && above < 2 * __PRIORITY_LEVELS; above++)
        if (lock->waiters_by_rank[above])
            return true;
    return false;
}

/* Two readers do pass waiting writers: one that reads already, since the writer may be waiting for
 * it, and one of the lowest priority that has sat out a write, so that it cannot starve either. */
static bool may_enter(const pthread_rwlock_t *lock, int rank, uint32_t writes_on_arrival)
{
    if (lock->writer)
        return false;
    if (rank % 2 == WRITER)
        return lock->readers == 0 && !outranked(lock, rank);
    if (reading > 0 && lock->readers > 0)
        return true;
    if (rank == rank_of(0, READER) && lock->writes != writes_on_arrival)
        return !outranked(lock, rank_of(0, WRITER));
    return !outranked(lock, rank);
}

/* Leaves the guard, and has every waiter look again. */
static void leave_and_wake(pthread_rwlock_t *lock)
{
    bool anyone = lock->waiters > 0;
    __atomic_store_n(&lock->header.word, lock->header.word + 1, __ATOMIC_RELAXED);
    __guard_leave(&lock->guard);
    if (anyone)
        il_futex_wake(&lock->header.word, IL_FUTEX_ALL);
}

static int await_turn(pthread_rwlock_t *lock, int rank, il_time deadline)
{
    uint32_t writes = lock->writes;
    int status = deadline == IL_NO_WAIT ? IL_TIMED_OUT : IL_OK;
    while (!may_enter(lock, rank, writes)) {
        if (deadline == BAD_DEADLINE)
            return EINVAL;
        if (status == IL_TIMED_OUT)
            return ETIMEDOUT;
        uint32_t seen = lock->header.word;
        uint32_t writer = lock->writer;
        lock->header.kind = IL_LOCK_RWLOCK;
        lock->waiters++;
        lock->waiters_by_rank[rank]++;
        __guard_leave(&lock->guard);
        status = il_futex_wait(&lock->header.word, seen, deadline, writer);
        __guard_enter(&lock->guard);
        lock->waiters--;
        lock->waiters_by_rank[rank]--;
    }
    return 0;
}

static int lock_as(pthread_rwlock_t *lock, enum role role, il_time deadline, const void *caller)
{
    int rank = rank_of(__self->priority, role);
    __guard_enter(&lock->guard);
    int error = lock->writer == __self_id ? EDEADLK : await_turn(lock, rank, deadline);
    if (!error) {
        lock->header.taken_at = caller;
        if (role == WRITER) {
            lock->writer = __self_id;
        } else {
            lock->readers++;
            reading++;
        }
    }
    /* Others may have been held back by our rank alone. */
    if (deadline != IL_NO_WAIT && !lock->writer && (error || rank > 0))
        leave_and_wake(lock);
    else
        __guard_leave(&lock->guard);
    return deadline == IL_NO_WAIT && error ? EBUSY : error;
}

int pthread_rwlock_unlock(pthread_rwlock_t *lock)
{
    int error = 0;
    __guard_enter(&lock->guard);
    if (lock->writer == __self_id) {
        lock->writer = 0;
        lock->writes++;
    } else if (lock->readers > 0) {
        lock->readers--;
        reading -= reading > 0;
    } else {
        error = EPERM;
    }
    if (!error && lock->readers == 0)
        leave_and_wake(lock);
    else
        __guard_leave(&lock->guard);
    return error;
}

int pthread_rwlock_rdlock(pthread_rwlock_t *lock)
{
    return lock_as(lock, READER, IL_FOREVER, CALLER);
}

int pthread_rwlock_tryrdlock(pthread_rwlock_t *lock)
{
    return lock_as(lock, READER, IL_NO_WAIT, CALLER);
}

int pthread_rwlock_timedrdlock(pthread_rwlock_t *lock, const struct timespec *when)
{
    return lock_as(lock, READER, __deadline(CLOCK_REALTIME, when), CALLER);
}

int pthread_rwlock_wrlock(pthread_rwlock_t *lock)
{
    return lock_as(lock, WRITER, IL_FOREVER, CALLER);
}

int pthread_rwlock_trywrlock(pthread_rwlock_t *lock)
{
    return lock_as(lock, WRITER, IL_NO_WAIT, CALLER);
}

int pthread_rwlock_timedwrlock(pthread_rwlock_t *lock, const struct timespec *when)
{
    return lock_as(lock, WRITER, __deadline(CLOCK_REALTIME, when), CALLER);
}

int pthread_rwlock_init(pthread_rwlock_t *lock, const pthread_rwlockattr_t *attributes)
{
    (void)attributes; /* any futex works across processes */
    *lock = (pthread_rwlock_t){.header = {.kind = IL_LOCK_RWLOCK, .made_at = CALLER}};
    return 0;
}

/* Programs do destroy locks that ended threads still hold, so only waiters make it busy. */
int pthread_rwlock_destroy(pthread_rwlock_t *lock)
{
    __guard_enter(&lock->guard);
    int error = lock->waiters ? EBUSY : 0;
    __guard_leave(&lock->guard);
    return error;
}
