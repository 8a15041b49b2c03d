/* A mutex that spins, then blocks. Spinning wins if the holder is about to leave, and blocking if
 * it is not; spinning for as long as blocking would cost is never worse than twice the best. */
#pragma once

#include <interlock.h>
#include <stdatomic.h>

struct adaptive {
    atomic_int contenders; /* the holder, and those that sleep or are about to */
    il_handle handover;    /* a semaphore */
};

void adaptive_init(struct adaptive *mutex, const char *name);
void adaptive_lock(struct adaptive *mutex);
void adaptive_unlock(struct adaptive *mutex);
