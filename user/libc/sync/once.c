/* Double-checked locking, done with the memory orders that make it right. */
#include "lock.h"

static void release(void *lock)
{
    lock_release(lock);
}

int pthread_once(pthread_once_t *once, void (*initialize)(void))
{
    if (__atomic_load_n(&once->done, __ATOMIC_ACQUIRE)) /* pairs with the store below */
        return 0;

    __atomic_store_n(&once->header.kind, IL_LOCK_ONCE, __ATOMIC_RELAXED);
    if (!lock_try(&once->header))
        __lock_wait(&once->header, IL_FOREVER, 0);
    once->header.taken_at = CALLER;
    pthread_cleanup_push(release, &once->header); /* if we are cancelled, another tries */
    if (!once->done) {
        initialize();
        __atomic_store_n(&once->done, 1, __ATOMIC_RELEASE);
    }
    pthread_cleanup_pop(true);
    return 0;
}
