/* The attributes of mutexes, condition variables, rwlocks and barriers. */
#include "../thread/attribute.h"
#include "../thread/thread.h"

#define INIT_AND_DESTROY(object, ...)                                                              \
    int pthread_##object##_init(pthread_##object##_t *attributes)                                  \
    {                                                                                              \
        *attributes = (pthread_##object##_t){__VA_ARGS__};                                         \
        return 0;                                                                                  \
    }                                                                                              \
    int pthread_##object##_destroy(pthread_##object##_t *attributes)                               \
    {                                                                                              \
        return attributes ? 0 : EINVAL;                                                            \
    }

INIT_AND_DESTROY(mutexattr, .ceiling = 1)
ATTRIBUTE(mutexattr, type, type, PTHREAD_MUTEX_ERRORCHECK)
ATTRIBUTE(mutexattr, protocol, protocol, PTHREAD_PRIO_PROTECT)
ATTRIBUTE(mutexattr, robust, robust, PTHREAD_MUTEX_ROBUST)
ATTRIBUTE(mutexattr, pshared, shared, PTHREAD_PROCESS_SHARED)

INIT_AND_DESTROY(condattr, .clock = CLOCK_REALTIME)
ATTRIBUTE(condattr, clock, clock, CLOCK_MONOTONIC)
ATTRIBUTE(condattr, pshared, shared, PTHREAD_PROCESS_SHARED)

INIT_AND_DESTROY(rwlockattr, .shared = PTHREAD_PROCESS_PRIVATE)
ATTRIBUTE(rwlockattr, pshared, shared, PTHREAD_PROCESS_SHARED)

INIT_AND_DESTROY(barrierattr, .shared = PTHREAD_PROCESS_PRIVATE)
ATTRIBUTE(barrierattr, pshared, shared, PTHREAD_PROCESS_SHARED)

int pthread_mutexattr_setprioceiling(pthread_mutexattr_t *attributes, int ceiling)
{
    if (!__priority_valid(SCHED_FIFO, ceiling))
        return EINVAL;
    attributes->ceiling = ceiling;
    return 0;
}

int pthread_mutexattr_getprioceiling(const pthread_mutexattr_t *attributes, int *ceiling)
{
    *ceiling = attributes->ceiling;
    return 0;
}
