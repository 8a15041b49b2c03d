/* Signals, semaphores, barriers and once. */
#include <pthread.h>
#include <semaphore.h>

#include "call.h"
#include "kernel.h"

static void begin_signal(const pthread_cond_t *condition, const char *verb)
{
    begin_call(condition, ALWAYS_A_POINT(verb));
    if (condition->inside == 0)
        note_remark("nobody waits");
    else
        progress_change();
}

int WRAP(pthread_cond_signal)(pthread_cond_t *condition)
{
    begin_signal(condition, "signal");
    return REAL(pthread_cond_signal)(condition);
}

int WRAP(pthread_cond_broadcast)(pthread_cond_t *condition)
{
    begin_signal(condition, "broadcast");
    return REAL(pthread_cond_broadcast)(condition);
}

static int took_unit(sem_t *semaphore, int result)
{
    if (result == 0) {
        order_acquire((uintptr_t)semaphore);
        progress_change();
    } else {
        note_remark("fails");
    }
    return result;
}

int WRAP(sem_wait)(sem_t *semaphore)
{
    bool has_gate = !semaphore->named && !cancel_is_pending();
    begin_call(semaphore,
               (struct step){.verb = "sem_wait",
                             .point = ALWAYS,
                             .gate = has_gate ? (const int32_t *)&semaphore->header.word : NULL,
                             .gate_counts = true});
    return took_unit(semaphore, REAL(sem_wait)(semaphore));
}

int WRAP(sem_trywait)(sem_t *semaphore)
{
    begin_try(semaphore, "sem_trywait");
    return took_unit(semaphore, REAL(sem_trywait)(semaphore));
}

int WRAP(sem_timedwait)(sem_t *semaphore, const struct timespec *until)
{
    begin_try(semaphore, "sem_timedwait");
    return took_unit(semaphore, REAL(sem_timedwait)(semaphore, until));
}

int WRAP(sem_clockwait)(sem_t *semaphore, clockid_t clock, const struct timespec *until)
{
    begin_try(semaphore, "sem_timedwait");
    return took_unit(semaphore, REAL(sem_clockwait)(semaphore, clock, until));
}

int WRAP(sem_getvalue)(sem_t *semaphore, int *value)
{
    begin_try(semaphore, "sem_getvalue");
    order_acquire((uintptr_t)semaphore);
    return REAL(sem_getvalue)(semaphore, value);
}

int WRAP(sem_post)(sem_t *semaphore)
{
    begin_call(semaphore,
               (struct step){.verb = "sem_post", .point = semaphore->named ? ALWAYS : IF_TRIED});
    order_release((uintptr_t)semaphore);
    progress_change();
    return REAL(sem_post)(semaphore);
}

/* Rounds alternate between two clocks, or a slow leaver would seem to follow a fast one's next. */
int WRAP(pthread_barrier_wait)(pthread_barrier_t *barrier)
{
    begin_call(barrier, ALWAYS_A_POINT("arrive at"));
    uintptr_t round = (uintptr_t)barrier + barrier->header.word % 2;
    order_release(round);
    progress_change();
    int result = REAL(pthread_barrier_wait)(barrier);
    order_acquire(round);
    return result;
}

static __thread struct initialization {
    pthread_once_t *once;
    void (*function)(void);
} under_way;

static void initialize(void)
{
    struct initialization ours = under_way;
    ours.function();
    begin_call(ours.once, (struct step){.verb = "finish"});
    order_release((uintptr_t)ours.once);
}

int WRAP(pthread_once)(pthread_once_t *once, void (*function)(void))
{
    if (!once->done)
        begin_call(once, ALWAYS_A_POINT("once"));
    under_way = (struct initialization){once, function};
    int error = REAL(pthread_once)(once, initialize);
    order_acquire((uintptr_t)once);
    return error;
}
