/* Spinlocks. A waiter that has spun for long goes to sleep after all: the holder has then lost its
 * CPU, or this is a deadlock, which can only be reported of threads that sleep. */
#include <errno.h>

#include "lock.h"

enum { SPINS = 1000 };

int pthread_spin_lock(pthread_spinlock_t *lock)
{
    for (int spins = 0; lock_owner(&lock->header) || !lock_try(&lock->header); spins++) {
        if (spins == SPINS) {
            __atomic_store_n(&lock->header.kind, IL_LOCK_SPINLOCK, __ATOMIC_RELAXED);
            __lock_wait(&lock->header, IL_FOREVER, 0);
            break;
        }
        il_pause();
    }
    lock->header.taken_at = CALLER;
    return 0;
}

int pthread_spin_trylock(pthread_spinlock_t *lock)
{
    if (!lock_try(&lock->header))
        return EBUSY;
    lock->header.taken_at = CALLER;
    return 0;
}

int pthread_spin_unlock(pthread_spinlock_t *lock)
{
    lock_release(&lock->header);
    return 0;
}

int pthread_spin_init(pthread_spinlock_t *lock, int shared)
{
    (void)shared; /* any futex works across processes */
    *lock = (pthread_spinlock_t){.header = {.kind = IL_LOCK_SPINLOCK, .made_at = CALLER}};
    return 0;
}

int pthread_spin_destroy(pthread_spinlock_t *lock)
{
    return lock_owner(&lock->header) ? EBUSY : 0;
}
