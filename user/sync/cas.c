/* Compare and swap writes only if the word is as expected. So the word can say who holds the lock,
 * which test and set would overwrite. */
#include <assert.h>
#include <interlock.h>

#include "locks.h"

void cas_lock(struct cas *lock)
{
    unsigned nobody = 0;
    while (!atomic_compare_exchange_strong(&lock->owner, &nobody, il_thread_id())) {
        nobody = 0; /* a failed attempt leaves here what it found */
        il_pause();
    }
}

void cas_unlock(struct cas *lock)
{
    assert(lock->owner == il_thread_id());
    atomic_store_explicit(&lock->owner, 0, memory_order_release);
}
