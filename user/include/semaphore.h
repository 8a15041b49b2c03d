#pragma once

#include <sys/types.h>

/* A union, since that lets programs write (sem_t)0L, as they can with glibc's. */
typedef union {
    __extension__ struct {
        struct il_lock_header header; /* the word is the value, or -1 for 0 with sleepers */
        uint32_t waiters;
        il_handle named; /* the kernel semaphore that stands in, if sem_open made this */
    };
    long __zero;
} sem_t;

#define SEM_FAILED ((sem_t *)0)

int sem_init(sem_t *semaphore, int shared, unsigned value);
int sem_destroy(sem_t *semaphore);
int sem_wait(sem_t *semaphore);
int sem_trywait(sem_t *semaphore);
int sem_timedwait(sem_t *semaphore, const struct timespec *when);
int sem_clockwait(sem_t *semaphore, clockid_t clock, const struct timespec *when);
int sem_post(sem_t *semaphore);
int sem_getvalue(sem_t *semaphore, int *value);

sem_t *sem_open(const char *name, int flags, ...);
int sem_close(sem_t *semaphore);
int sem_unlink(const char *name);
