/* System calls for threads. */
#include "lib/bytes.h"
#include "lib/format.h"
#include "sched/scheduler.h"
#include "sync/inheritance.h"
#include "syscall/syscall.h"

/* Declares `variable` for a thread that has not ended. */
#define LOOK_UP_LIVING(variable, handle)                                                           \
    LOOK_UP(struct user_thread, variable, handle, &thread_type);                                   \
    if (!(variable)->process)                                                                      \
    return IL_NOT_FOUND

static long check_scheduling(int priority, enum il_policy policy)
{
    if (priority < IL_PRIORITY_MIN || priority >= PRIORITY_COUNT || (unsigned)policy > IL_FIFO)
        return IL_INVALID;
    return priority > IL_PRIORITY_MAX && current_process()->job ? IL_DENIED : IL_OK;
}

FAST long sys_yield(void)
{
    scheduler_yield();
    return IL_OK;
}

long sys_sleep_until(deadline_t deadline)
{
    return thread_sleep_until(deadline);
}

long syscall_start_thread(struct process *process, user_address options_at)
{
    struct il_thread_options options;
    TRY(copy_from_user(&options, options_at, sizeof options));
    TRY(check_scheduling(options.priority, options.policy));
    /* A non-canonical address would make iretq or wrmsr fault in the kernel. */
    if ((uintptr_t)options.entry >= USER_END || (uintptr_t)options.stack_top > USER_END ||
        (uintptr_t)options.tls >= USER_END)
        return IL_BAD_ADDRESS;
    if (options.affinity && !(options.affinity &= scheduler_all_cpus()))
        return IL_INVALID;
    if (current_process()->status >= 0)
        return IL_INTERRUPTED;
    il_handle handle = user_thread_create(process, &options, current_thread()->affinity);
    TRY(handle);
    struct user_thread *new = container_of(process->threads.previous, struct user_thread, link);
    context_inherit_modes(new->thread.context);
    if (process != current_process())
        new->argument = handle;
    return handle;
}

FAST long sys_thread_create(user_address options_at)
{
    return syscall_start_thread(current_process(), options_at);
}

FAST long sys_thread_exit(void)
{
    user_thread_exit();
}

long sys_thread_interrupt(il_handle handle, user_address divert)
{
    LOOK_UP_LIVING(target, handle);
    if (divert >= USER_END)
        return IL_BAD_ADDRESS;
    if (target->process != current_process())
        return IL_DENIED;
    if (divert) {
        target->divert = divert;
        user_thread_recall(target);
    }
    user_thread_interrupt(target);
    return IL_OK;
}

long sys_thread_set_priority(il_handle handle, int priority, enum il_policy policy)
{
    LOOK_UP_LIVING(target, handle);
    TRY(check_scheduling(priority, policy));
    if (target->process->status >= 0) /* killed: it needs the priority that it was given to end */
        return IL_NOT_FOUND;
    target->thread.policy = policy;
    thread_set_priority(&target->thread, priority);
    return IL_OK;
}

long sys_thread_set_affinity(il_handle handle, uint32_t affinity)
{
    LOOK_UP_LIVING(target, handle);
    if (!(affinity & scheduler_all_cpus()))
        return IL_INVALID;
    scheduler_set_affinity(&target->thread, affinity);
    return IL_OK;
}

long sys_thread_set_name(il_handle handle, user_address name_at)
{
    LOOK_UP_LIVING(target, handle);
    char name[IL_NAME_SIZE];
    TRY(copy_text_from_user(name, name_at, sizeof name));
    strlcpy(target->thread.name, name, sizeof name);
    TRACE(TRACE_NAME, &target->thread, 0, 0, name);
    return IL_OK;
}

long sys_thread_set_tls(user_address tls)
{
    if (tls >= USER_END)
        return IL_BAD_ADDRESS;
    current_thread()->tls = tls;
    msr_write(MSR_FS_BASE, tls);
    return IL_OK;
}

static void describe_wait(const struct thread *thread, char *text, size_t size)
{
    const struct wait_queue *queue = thread->waiters->queue;
    if (thread->waiter_count > 1)
        snprintf(text, size, "%s of %u", thread->accepts ? "all" : "any", thread->waiter_count);
    else if (queue->kind == WAIT_TOLD)
        strlcpy(text, queue->name, size);
    else if (queue->object)
        snprintf(text, size, "%s %s", queue->object->type->name, queue->name);
    else if (queue->kind == WAIT_FUTEX)
        snprintf(text, size, "futex %#lx", queue->address);
    else
        snprintf(text, size, "sleep");
}

void syscall_describe_thread(const struct user_thread *user, struct il_thread_info *info)
{
    const struct thread *thread = &user->thread;
    memset(info, 0, sizeof *info); /* the padding too, as all of it goes to ring 3 */
    info->id = thread->id;
    info->number = user->number;
    info->state = thread->state;
    info->priority = thread->priority;
    info->base_priority = thread->base_priority;
    info->policy = thread->policy;
    info->cpu = thread->cpu;
    info->affinity = thread->affinity;
    info->cpus_used = thread->cpus_used;
    info->preemptions = thread->preemptions;
    info->system_calls = user->system_calls;
    info->cpu_time = thread->cpu_time;
    strlcpy(info->name, thread->name, sizeof info->name);
    if (user->process) {
        info->process_id = user->process->id;
        strlcpy(info->program, user->process->object.name, sizeof info->program);
    }
    if (thread->waiter_count > 0)
        describe_wait(thread, info->waits_for, sizeof info->waits_for);
}

long sys_thread_info(il_handle handle, user_address info_at)
{
    LOOK_UP(struct user_thread, target, handle, &thread_type);
    struct il_thread_info info;
    syscall_describe_thread(target, &info);
    return copy_to_user(info_at, &info, sizeof info);
}
