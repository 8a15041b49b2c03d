#include "sync/ttas_lock.h"

/* lab spinlocks: begin */
enum { LONGEST_BACKOFF = 64 };

/* Reading leaves the cache line shared; looking ever less often leaves it to the holder. */
static SELDOM void wait_until_free(const struct ttas_lock *lock)
{
    unsigned backoff = 1;
    do {
        for (unsigned i = 0; i < backoff; i++)
            cpu_pause();
        backoff = MIN(2 * backoff, LONGEST_BACKOFF);
    } while (atomic_load_explicit(&lock->taken, memory_order_relaxed));
}

void ttas_lock_acquire(struct ttas_lock *lock)
{
    holder_check_acquire(&lock->holder);
    /* Acquire pairs with the release below: we see all that the last holder wrote. */
    while (unlikely(atomic_exchange_explicit(&lock->taken, true, memory_order_acquire)))
        wait_until_free(lock);
    holder_set(&lock->holder);
}

void ttas_lock_release(struct ttas_lock *lock)
{
    holder_clear(&lock->holder);
    atomic_store_explicit(&lock->taken, false, memory_order_release);
}
/* lab spinlocks: end */
