/* A thread's end: exit, join and detach. */
#include <errno.h>
#include <stdlib.h>

#include "../sync/deadline.h"
#include "../sync/guard.h"
#include "cancel.h"

_Noreturn void __thread_exit(void *result)
{
    struct thread *self = __self;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
    self->result = result;
    while (self->cleanups)
        __cleanup_pop(self->cleanups, true);
    if (__keys_destroy)
        __keys_destroy();
    if (self->robust_mutexes)
        __mutexes_abandon();

    __guard_enter(&__threads_guard);
    bool last = --__threads_alive == 0;
    self->finished = true;
    if (self->state == THREAD_DETACHED)
        __thread_release_later(self);
    if (!last && (self->has_called || signals_are_on())) {
        upcalls_hold(); /* for good */
        __posix_end_thread();
    }
    __guard_leave(&__threads_guard);
    if (last)
        exit(0);
    il_thread_exit();
}

_Noreturn void pthread_exit(void *result)
{
    __thread_exit(result);
}

static int join(pthread_t id, void **result, il_time deadline)
{
    struct thread *thread = __thread_find(id);
    if (!thread)
        return ESRCH;
    int error = thread->state == THREAD_JOINABLE ? 0 : EINVAL;
    if (thread->state != THREAD_DETACHED && (thread == __self || thread->joining == __self))
        error = EDEADLK;
    if (error) {
        __guard_leave(&__threads_guard);
        return error;
    }
    thread->state = THREAD_BEING_JOINED;
    __self->joining = thread;
    __guard_leave(&__threads_guard);

    long status = CANCELLABLE(il_wait(thread->handle, deadline));

    __guard_enter(&__threads_guard);
    __self->joining = NULL;
    thread->state = THREAD_JOINABLE;
    if (status == IL_OK) {
        if (result)
            *result = thread->result;
        __thread_release(thread);
    }
    __guard_leave(&__threads_guard);
    if (status == IL_INTERRUPTED)
        cancel_test();
    return status == IL_OK ? 0 : status == IL_TIMED_OUT ? ETIMEDOUT : EINTR;
}

int pthread_join(pthread_t id, void **result)
{
    int error;
    do
        error = join(id, result, IL_FOREVER);
    while (error == EINTR);
    return error;
}

int pthread_tryjoin_np(pthread_t id, void **result)
{
    int error = join(id, result, IL_NO_WAIT);
    return error == ETIMEDOUT ? EBUSY : error;
}

int pthread_timedjoin_np(pthread_t id, void **result, const struct timespec *when)
{
    il_time deadline = __deadline(CLOCK_REALTIME, when);
    return deadline == BAD_DEADLINE ? EINVAL : join(id, result, deadline);
}

int pthread_detach(pthread_t id)
{
    struct thread *thread = __thread_find(id);
    if (!thread)
        return ESRCH;
    bool joinable = thread->state == THREAD_JOINABLE;
    if (joinable) {
        thread->state = THREAD_DETACHED;
        if (thread->finished)
            __thread_release_later(thread);
    }
    __guard_leave(&__threads_guard);
    return joinable ? 0 : EINVAL;
}
