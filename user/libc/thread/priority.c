/* Policies and priorities. POSIX priority p is the kernel's IL_PRIORITY_DEFAULT + p. */
#include <errno.h>

#include "../sync/guard.h"
#include "thread.h"

enum { HIGHEST = __PRIORITY_LEVELS - 1 };

bool __priority_valid(int policy, int priority)
{
    if (policy == SCHED_FIFO || policy == SCHED_RR)
        return priority >= 1 && priority <= HIGHEST;
    return policy == SCHED_OTHER && priority == 0;
}

static void tell_kernel(const struct thread *thread)
{
    int priority = HIGHEST;
    while (priority > thread->priority && thread->ceilings[priority] == 0)
        priority--;
    il_thread_set_priority(thread->handle, IL_PRIORITY_DEFAULT + priority,
                           kernel_policy(thread->policy));
}

void __ceiling_count(int ceiling, int change)
{
    __guard_enter(&__threads_guard);
    __self->ceilings[ceiling] += change;
    tell_kernel(__self);
    __guard_leave(&__threads_guard);
}

/* A null policy keeps the present one. */
static int set(pthread_t id, const int *policy, int priority)
{
    struct thread *thread = __thread_find(id);
    if (!thread)
        return ESRCH;
    int wanted = policy ? *policy : thread->policy;
    bool valid = __priority_valid(wanted, priority);
    if (valid) {
        thread->policy = wanted;
        thread->priority = priority;
        tell_kernel(thread);
    }
    __guard_leave(&__threads_guard);
    return valid ? 0 : EINVAL;
}

int pthread_setschedparam(pthread_t id, int policy, const struct sched_param *parameters)
{
    return set(id, &policy, parameters->sched_priority);
}

int pthread_setschedprio(pthread_t id, int priority)
{
    return set(id, NULL, priority);
}

int pthread_getschedparam(pthread_t id, int *policy, struct sched_param *parameters)
{
    struct thread *thread = __thread_find(id);
    if (!thread)
        return ESRCH;
    *policy = thread->policy;
    parameters->sched_priority = thread->priority;
    __guard_leave(&__threads_guard);
    return 0;
}

/* A hint that POSIX lets a system with kernel threads store and ignore. */
static int concurrency;

int pthread_setconcurrency(int level)
{
    if (level < 0)
        return EINVAL;
    concurrency = level;
    return 0;
}

int pthread_getconcurrency(void)
{
    return concurrency;
}
