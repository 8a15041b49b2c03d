/* Exponential backoff: each failure is a sign of a crowd, so stay away twice as long. Quick in
 * total, and unfair: who has waited longest tries least often. */
#include <interlock.h>

#include "locks.h"

enum { LONGEST_DELAY = 64 };

void backoff_lock(struct backoff *lock)
{
    int delay = 1;
    while (atomic_exchange_explicit(&lock->taken, true, memory_order_acquire)) {
        for (int i = 0; i < delay; i++)
            il_pause();
        if (delay < LONGEST_DELAY)
            delay *= 2;
    }
}

void backoff_unlock(struct backoff *lock)
{
    atomic_store_explicit(&lock->taken, false, memory_order_release);
}
