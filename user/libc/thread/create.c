/* A thread's beginning. */
#include <errno.h>

#include "../sync/guard.h"
#include "upcalls.h"

enum { DEFAULT_STACK_SIZE = 1024 * 1024 };

static const pthread_attr_t defaults = {.stack_size = DEFAULT_STACK_SIZE,
                                        .guard_size = IL_PAGE_SIZE};

int pthread_attr_init(pthread_attr_t *attributes)
{
    *attributes = defaults;
    return 0;
}

static void thread_start(void *record, uint32_t id)
{
    __self_id = id;
    __atomic_signal_fence(__ATOMIC_SEQ_CST); /* from here on an upcall takes us for ready */
    __self = record;
    if (__signals_take && signals_are_on()) /* one may have come before we could be upcalled */
        __signals_take();
    __thread_exit(__self->body(__self->argument));
}

static bool launch(struct thread *thread, uint32_t affinity)
{
    if (!thread->stack.base && !__stack_allocate(&thread->stack))
        return false;
    char *top = thread->stack.base + thread->stack.size;
    __threads_alive++;
    thread->handle = il_thread_create(&(struct il_thread_options){
        .entry = thread_start,
        .argument = thread,
        .stack_top = (void *)((uintptr_t)(top - __tls_size()) & -16UL),
        .tls = __tls_build(top),
        .priority = IL_PRIORITY_DEFAULT + thread->priority,
        .policy = kernel_policy(thread->policy),
        .affinity = affinity,
    });
    if (thread->handle < 0)
        __threads_alive--;
    else if (signals_are_on())
        __signals_add_thread(thread);
    return thread->handle >= 0;
}

int pthread_create(pthread_t *id, const pthread_attr_t *attributes, void *(*body)(void *),
                   void *argument)
{
    const pthread_attr_t *wanted = attributes ? attributes : &defaults;
    bool inherits = wanted->inherit == PTHREAD_INHERIT_SCHED;
    if (wanted->stack_size < PTHREAD_STACK_MIN ||
        (wanted->stack && wanted->stack_size < 2 * __tls_size()) ||
        (!inherits && !__priority_valid(wanted->policy, wanted->priority)))
        return EINVAL;

    int error = EAGAIN;
    __guard_enter(&__threads_guard);
    struct thread *thread = __thread_allocate();
    if (thread) {
        *thread = (struct thread){
            .body = body,
            .argument = argument,
            .stack = {wanted->stack, wanted->stack_size, wanted->guard_size, false},
            .stack_asked = wanted->stack_size,
            .handle = IL_NO_HANDLE,
            .state = wanted->detach_state ? THREAD_DETACHED : THREAD_JOINABLE,
            .policy = inherits ? __self->policy : wanted->policy,
            .priority = inherits ? __self->priority : wanted->priority,
            .next_ever = thread->next_ever,
            .signal_mask = __self->signal_mask,
        };
        *id = (pthread_t)thread;
        if (launch(thread, wanted->affinity))
            error = 0;
        else
            __thread_release(thread);
    }
    __guard_leave(&__threads_guard);
    return error;
}
