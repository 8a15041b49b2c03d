#include "adaptive.h"

#include <assert.h>

enum { SPINS = 20 };

void adaptive_lock(struct adaptive *mutex)
{
    for (int spin = 0; spin < SPINS; spin++) {
        int nobody = 0;
        if (atomic_compare_exchange_strong(&mutex->contenders, &nobody, 1))
            return;
        il_pause();
    }
    if (atomic_fetch_add(&mutex->contenders, 1) > 0)
        il_semaphore_down(mutex->handover); /* an up that comes first is remembered */
}

void adaptive_unlock(struct adaptive *mutex)
{
    if (atomic_fetch_sub(&mutex->contenders, 1) > 1)
        il_semaphore_up(mutex->handover);
}

void adaptive_init(struct adaptive *mutex, const char *name)
{
    atomic_init(&mutex->contenders, 0);
    mutex->handover = il_semaphore_create(name, 0);
    assert(mutex->handover >= 0);
}
