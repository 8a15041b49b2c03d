/* System calls for futexes, semaphores, mutexes, events and timers. */
#include "diag/report.h"
#include "object/timer.h"
#include "sync/futex.h"
#include "sync/mutex.h"
#include "sync/ownership.h"
#include "sync/semaphore.h"
#include "syscall/syscall.h"

struct primitive {
    struct object object;
    union {
        struct semaphore semaphore;
        struct mutex mutex;
        struct event event;
    };
};

static void disown(struct object *mutex)
{
    ownership_set(mutex->queue, NULL);
}

static const struct object_type semaphore_type = {.name = "semaphore"};
static const struct object_type mutex_type = {.name = "mutex", .closed = disown};
static const struct object_type event_type = {.name = "event"};

static bool is_futex_word(user_address word)
{
    return is_user_address(word) && word % sizeof(uint32_t) == 0;
}

FAST long sys_futex_wait(user_address word, uint32_t expected, deadline_t deadline, uint32_t owner)
{
    if (!is_futex_word(word))
        return IL_BAD_ADDRESS;
    if (unlikely(owner & IL_FUTEX_ROBUST) && !thread_find(owner & IL_THREAD_ID_MASK))
        return IL_OWNER_DIED;
    if (unlikely(tracing))
        report_trace_lock(word);
    return futex_wait(word, expected, deadline, owner);
}

FAST long sys_futex_wake(user_address word, uint32_t count)
{
    return is_futex_word(word) ? futex_wake(word, count) : IL_BAD_ADDRESS;
}

FAST long sys_futex_requeue(user_address word, uint32_t count, user_address target, uint32_t owner)
{
    if (!is_futex_word(word) || !is_futex_word(target))
        return IL_BAD_ADDRESS;
    if (unlikely(tracing))
        report_trace_lock(target);
    return futex_requeue(word, count, target, owner);
}

long sys_semaphore_create(user_address name, unsigned value, user_address caller)
{
    if (value > IL_SEMAPHORE_MAX)
        return IL_INVALID;
    struct primitive *new = object_create(&semaphore_type, ORDINARY);
    if (!new)
        return IL_NO_MEMORY;
    semaphore_init(&new->semaphore, new->object.name, value);
    object_set_queue(&new->object, &new->semaphore.queue);
    return syscall_give(&new->object, name, caller);
}

/* An interrupt is one too. */
static long find_semaphore(il_handle handle, struct semaphore **semaphore)
{
    const struct object *object = handle_find(&current_process()->handles, handle);
    if (!object || !object->queue || object->queue->kind != WAIT_SEMAPHORE)
        return object ? IL_WRONG_TYPE : IL_BAD_HANDLE;
    *semaphore = container_of(object->queue, struct semaphore, queue);
    return IL_OK;
}

FAST long sys_semaphore_down(il_handle handle, deadline_t deadline)
{
    struct semaphore *semaphore = NULL;
    TRY(find_semaphore(handle, &semaphore));
    return semaphore_down(semaphore, deadline);
}

FAST long sys_semaphore_up(il_handle handle)
{
    struct semaphore *semaphore = NULL;
    TRY(find_semaphore(handle, &semaphore));
    return semaphore_up(semaphore);
}

long sys_semaphore_value(il_handle handle)
{
    struct semaphore *semaphore = NULL;
    TRY(find_semaphore(handle, &semaphore));
    return semaphore->value;
}

long sys_mutex_create(user_address name, unsigned flags, user_address caller)
{
    if (flags & ~(IL_MUTEX_RECURSIVE | IL_MUTEX_NO_INHERITANCE))
        return IL_INVALID;
    struct primitive *new = object_create(&mutex_type, ORDINARY);
    if (!new)
        return IL_NO_MEMORY;
    mutex_init(&new->mutex, new->object.name, flags);
    object_set_queue(&new->object, &new->mutex.queue);
    return syscall_give(&new->object, name, caller);
}

long sys_mutex_lock(il_handle handle, deadline_t deadline, user_address caller)
{
    LOOK_UP(struct primitive, it, handle, &mutex_type);
    object_pin(&it->object);
    enum il_status status = mutex_lock(&it->mutex, deadline);
    if ((status == IL_OK || status == IL_OWNER_DIED) && it->mutex.depth == 0)
        it->mutex.taken_at = caller;
    object_unpin(&it->object);
    return status;
}

long sys_mutex_unlock(il_handle handle)
{
    LOOK_UP(struct primitive, it, handle, &mutex_type);
    enum il_status status = mutex_unlock(&it->mutex);
    if (status == IL_OK && it->mutex.queue.owner != current_thread())
        it->mutex.taken_at = 0;
    return status;
}

long sys_event_create(user_address name, unsigned flags, user_address caller)
{
    if (flags & ~IL_EVENT_AUTOMATIC)
        return IL_INVALID;
    struct primitive *new = object_create(&event_type, ORDINARY);
    if (!new)
        return IL_NO_MEMORY;
    event_init(&new->event, new->object.name, flags);
    object_set_queue(&new->object, &new->event.queue);
    return syscall_give(&new->object, name, caller);
}

long sys_event_set(il_handle handle)
{
    LOOK_UP(struct primitive, it, handle, &event_type);
    event_set(&it->event);
    return IL_OK;
}

long sys_event_reset(il_handle handle)
{
    LOOK_UP(struct primitive, it, handle, &event_type);
    event_reset(&it->event);
    return IL_OK;
}

long sys_timer_create(user_address name, user_address caller)
{
    return syscall_give(timer_create(), name, caller);
}

long sys_timer_set(il_handle handle, deadline_t first, il_time period)
{
    LOOK_UP(struct timer, timer, handle, &timer_type);
    if (period != 0 && period < TIMER_SHORTEST_PERIOD)
        return IL_INVALID;
    timer_set(timer, first, period);
    return IL_OK;
}
