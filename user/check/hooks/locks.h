/* What the hooks of conditions need of those of locks. */
#pragma once

#include <pthread.h>
#include <stdbool.h>

enum how { BY_TRY = 1, TO_READ = 2, TO_WRITE = 4 };

/* After a call that takes a lock. Gives `error` back. */
int taken(void *lock, enum how how, int error);

/* Then an unlock by another thread gives EPERM, as POSIX promises. */
static inline bool checks_its_owner(const pthread_mutex_t *mutex)
{
    return mutex->attributes.type != PTHREAD_MUTEX_NORMAL || mutex->attributes.robust;
}
