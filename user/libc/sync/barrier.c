/* Barriers. Each arrival draws a ticket, which says what round it belongs to, so a fast thread that
 * comes round again is never mistaken for a slow one. */
#include <errno.h>

#include "deadline.h"
#include "lock.h"

static void await_end_of(uint32_t round, const uint32_t *finished)
{
    for (;;) {
        uint32_t seen = __atomic_load_n(finished, __ATOMIC_ACQUIRE); /* pairs with the last's add */
        if ((int32_t)(seen - round) > 0) /* a difference, because the count wraps round */
            return;
        il_futex_wait(finished, seen, IL_FOREVER, 0);
    }
}

int pthread_barrier_wait(pthread_barrier_t *barrier)
{
    if (barrier->count == 0)
        return EINVAL;
    uint32_t *finished = &barrier->header.word;
    uint64_t ticket = __atomic_fetch_add(&barrier->arrivals, 1, __ATOMIC_SEQ_CST);
    uint32_t round = ticket / barrier->count;
    bool last = ticket % barrier->count == barrier->count - 1;

    if (last) {
        __atomic_fetch_add(finished, 1, __ATOMIC_SEQ_CST);
        il_futex_wake(finished, IL_FUTEX_ALL);
    } else {
        await_end_of(round, finished);
    }
    __atomic_fetch_add(&barrier->departures, 1, __ATOMIC_RELEASE); /* now it may be freed */
    return last ? PTHREAD_BARRIER_SERIAL_THREAD : 0;
}

int pthread_barrier_init(pthread_barrier_t *barrier, const pthread_barrierattr_t *attributes,
                         unsigned count)
{
    (void)attributes; /* any futex works across processes */
    if (count == 0)
        return EINVAL;
    *barrier =
        (pthread_barrier_t){.header = {.kind = IL_LOCK_BARRIER, .made_at = CALLER}, .count = count};
    return 0;
}

/* Those of a finished round get time to leave. */
int pthread_barrier_destroy(pthread_barrier_t *barrier)
{
    uint64_t arrivals = __atomic_load_n(&barrier->arrivals, __ATOMIC_SEQ_CST);
    if (barrier->count == 0)
        return EINVAL;
    if (arrivals % barrier->count != 0)
        return EBUSY;
    unsigned rounds = 0;
    while (__atomic_load_n(&barrier->departures, __ATOMIC_ACQUIRE) < arrivals &&
           waits_for_leavers(barrier, &rounds))
        il_sleep(TIME_TO_LEAVE);
    return 0;
}
