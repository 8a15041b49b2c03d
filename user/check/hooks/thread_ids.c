/* What a thread does to another, by its id: joining, cancelling, and the like. */
#define _GNU_SOURCE
#include <errno.h>
#include <threads.h>

#include "../../libc/thread/cancel.h"
#include "../base/tell.h"
#include "../model/history.h"
#include "../model/waiting.h"
#include "call.h"
#include "kernel.h"

/* Under --check a misuse is reported, and the call then fails. Version 1 left it to the library. */
static bool may_use(const struct thread_id *target, enum thread_use use)
{
    return watch_thread_use(target, use) || is_version_1();
}

/* ---- Joining ---- */

static void join_is_cancelled(void *target)
{
    watch_wait_over();
    watch_join_over(target, false);
}

static int joined(const struct thread_id *target, void **result, uintptr_t caller, int error)
{
    watch_wait_over();
    watch_join_over(target, !error);
    if (!error)
        order_acquire((uintptr_t)target);
    if (!error && IS_PROGRAM(caller))
        writes(result, sizeof *result);
    return error;
}

#define JOIN(call)                                                                                 \
    ({                                                                                             \
        struct __cleanup cleanup;                                                                  \
        __cleanup_push(&cleanup, join_is_cancelled, target);                                       \
        int error = (call);                                                                        \
        __cleanup_pop(&cleanup, false);                                                            \
        joined(target, result, RETURN_SITE, error);                                                \
    })

int WRAP(pthread_join)(pthread_t thread, void **result)
{
    struct thread_id *target = thread_with_id(thread);
    announce(target, (struct step){.verb = "join", .gate_counts = true});
    if (!may_use(target, TO_JOIN))
        return EINVAL;
    if (target && target->actor != self && ((struct thread *)thread)->state == THREAD_JOINABLE &&
        !cancel_is_due(__self->cancel)) {
        self->next.gate = &target->has_ended;
        watch_wait((struct wait){FOR_THREAD, .object = target});
    }
    await_turn();
    return JOIN(REAL(pthread_join)(thread, result));
}

int WRAP(pthread_tryjoin_np)(pthread_t thread, void **result)
{
    struct thread_id *target = thread_with_id(thread);
    begin_try(target, "tryjoin");
    return may_use(target, TO_JOIN) ? JOIN(REAL(pthread_tryjoin_np)(thread, result)) : EINVAL;
}

int WRAP(pthread_timedjoin_np)(pthread_t thread, void **result, const struct timespec *until)
{
    struct thread_id *target = thread_with_id(thread);
    begin_try(target, "timedjoin");
    reads(until, sizeof *until);
    return may_use(target, TO_JOIN) ? JOIN(REAL(pthread_timedjoin_np)(thread, result, until))
                                    : EINVAL;
}

int WRAP(thrd_join)(thrd_t thread, int *result)
{
    int status = REAL(thrd_join)(thread, result);
    if (status == thrd_success)
        writes(result, sizeof *result);
    return status;
}

int WRAP(pthread_detach)(pthread_t thread)
{
    struct thread_id *target = thread_with_id(thread);
    begin_added_call(target, (struct step){.verb = "detach"});
    return may_use(target, TO_DETACH) ? REAL(pthread_detach)(thread) : EINVAL;
}

/* ---- Cancelling. It matters how far the target has come, so all its calls become points ---- */

int WRAP(pthread_cancel)(pthread_t thread)
{
    struct thread_id *target = thread_with_id(thread);
    learn_points(IF_CANCELLED | IF_TRIED | IF_OUTPUT);
    begin_call(target, ALWAYS_A_POINT("cancel"));
    if (!may_use(target, TO_CANCEL))
        return ESRCH;
    history_add_all(self);
    progress_change();
    if (scheduled && target && target->actor && target->actor->next.gate_counts)
        target->actor->next.gate = NULL; /* it is held before a cancellation point */
    return REAL(pthread_cancel)(thread);
}

void WRAP(pthread_testcancel)(void)
{
    begin_try(thread_of(self), "testcancel");
    REAL(pthread_testcancel)();
}

int WRAP(pthread_setcancelstate)(int state, int *old)
{
    if (begin_use("pthread_setcancelstate", RETURN_SITE, IF_CANCELLED))
        writes(old, sizeof *old);
    return REAL(pthread_setcancelstate)(state, old);
}

int WRAP(pthread_setcanceltype)(int type, int *old)
{
    if (type == PTHREAD_CANCEL_ASYNCHRONOUS)
        learn_points(IF_ASYNCHRONOUS);
    if (begin_use("pthread_setcanceltype", RETURN_SITE, IF_CANCELLED))
        writes(old, sizeof *old);
    return REAL(pthread_setcanceltype)(type, old);
}

int WRAP(il_thread_interrupt)(il_handle thread, void (*divert)(void))
{
    if (!scheduled)
        return REAL(il_thread_interrupt)(thread, divert);
    if (IS_PROGRAM(RETURN_SITE)) {
        learn_points(IF_CANCELLED | IF_TRIED | IF_OUTPUT | (divert ? IF_ASYNCHRONOUS : 0));
        begin_added_call(object_of(thread), ALWAYS_A_POINT("interrupt"));
        history_add_all(self);
    }
    for_each_actor (target)
        if (!target->is_device && target->state != ENDED && thread_of(target) == object_of(thread))
            interrupt(target, divert);
    return IL_OK;
}

/* ---- Names and priorities. The checker decides who runs, on one CPU ---- */

int WRAP(il_thread_set_name)(il_handle thread, const char *name)
{
    if (BEGIN_USE(il_thread_set_name))
        reads_text(name);
    if (is_live && object_of(thread) == thread_of(self))
        tell("thread number=%u text=%s", self->number, name);
    return REAL(il_thread_set_name)(thread, name);
}

int WRAP(il_thread_set_priority)(il_handle thread, int priority, enum il_policy policy)
{
    if (!scheduled)
        return REAL(il_thread_set_priority)(thread, priority, policy);
    assume(ASSUMES_priorities, program_site());
    return IL_OK;
}

int WRAP(il_thread_set_affinity)(il_handle thread, uint32_t cpus)
{
    if (!scheduled)
        return REAL(il_thread_set_affinity)(thread, cpus);
    assume(ASSUMES_priorities, program_site());
    return IL_OK;
}
