/* System calls for processes. */
#include "diag/deadlock.h"
#include "diag/fault.h"
#include "mem/tlb.h"
#include "syscall/syscall.h"

static long hand_over_handles(struct process *child, const struct il_process_options *options)
{
    il_handle handles[IL_SPAWN_HANDLES];
    TRY(copy_from_user(handles, (user_address)options->handles,
                       options->handle_count * sizeof *handles));
    for (unsigned i = 0; i < options->handle_count; i++) {
        struct object *object = handle_find(&current_process()->handles, handles[i]);
        if (!object && handles[i] != IL_NO_HANDLE)
            return IL_BAD_HANDLE;
        TRY(handle_add(&child->handles, object ? object_open(object) : NULL));
    }
    return IL_OK;
}

/* A zero byte follows the arguments, whatever the parent passed. */
static long equip(struct process *child, const struct il_process_options *options)
{
    TRY(hand_over_handles(child, options));
    long arguments = process_map(child, options->arguments_size + 1, 0);
    TRY(arguments);
    for (size_t done = 0; done < options->arguments_size; done += PAGE_SIZE, piece_pause(650))
        TRY(copy_from_user(space_translate(&child->space, arguments + done),
                           (user_address)options->arguments + done,
                           MIN(options->arguments_size - done, PAGE_SIZE)));
    child->start = (struct il_start){.epoch = options->epoch,
                                     .arguments = (char *)arguments,
                                     .arguments_size = options->arguments_size,
                                     .flags = options->flags};
    return IL_OK;
}

/* Gives the caller a handle to the child, or else undoes it. */
static long conclude(struct process *child, il_handle handle, long status)
{
    if (status < 0) {
        process_finish(child);
        sys_close(handle);
    }
    deadlock_watch();
    return status < 0 ? status : handle;
}

long sys_process_create(user_address options_at)
{
    struct process *parent = current_process(), *child;
    struct il_process_options options;
    const struct module *program;
    TRY(copy_from_user(&options, options_at, sizeof options));
    TRY(syscall_find_module((user_address)options.program, &program));
    if (options.flags & ~(IL_SPAWN_JOB | IL_SPAWN_ALONE | IL_SPAWN_QUIET) &&
        options.flags != IL_SPAWN_REPLACE)
        return IL_INVALID;
    if (options.handle_count > IL_SPAWN_HANDLES || options.arguments_size > IL_ARGUMENTS_SIZE)
        return IL_LIMIT;
    if (parent->job && options.flags & IL_SPAWN_JOB)
        return IL_DENIED;
    if (parent->status >= 0) /* killed: a child must not outlive the job */
        return IL_INTERRUPTED;

    TRY(process_create(program, parent, options.flags, &child));
    il_handle handle = handle_add(&parent->handles, &child->object);
    long status = handle < 0 ? handle : equip(child, &options);
    if (status == IL_OK && parent->status >= 0) /* killed in a pause, perhaps to be replaced */
        status = IL_INTERRUPTED;
    if (status != IL_OK || options.flags != IL_SPAWN_REPLACE)
        return conclude(child, handle, status == IL_OK ? process_start(child) : status);
    object_open(&child->object);
    process_kill(parent, IL_EXIT_KILLED, current_thread()->priority);
    parent->successor = child;
    return IL_OK;
}

/* Calls that are under way go on in the pauses. What they map lies above `end`, and what they unmap
 * loses its pages before its record, so the child borrows no frame that it has no claim to. */
static long copy_contents(struct process *child, struct process *parent)
{
    uintptr_t end = parent->space.next_shared;
    tlb_shoot_down(parent->space.root); /* a CPU that has answered heeds the suspension */
    TRY(handle_table_copy(&child->handles, &parent->handles));
    TRY(handle_table_copy(&child->mappings, &parent->mappings));
    TRY(page_table_copy(child->space.root, parent->space.root, end));
    child->space.next_private = parent->space.next_private;
    child->space.next_shared = parent->space.next_shared;
    return IL_OK;
}

long sys_process_copy(user_address thread_options)
{
    struct process *parent = current_process(), *child;
    if (!parent->job || parent->status >= 0)
        return parent->job ? IL_INTERRUPTED : IL_DENIED;
    TRY(process_create(NULL, parent, parent->flags & IL_SPAWN_QUIET, &child));
    child->upcall = parent->upcall;
    child->catches_faults = parent->catches_faults;
    child->keeps_job = parent->keeps_job;
    child->job->keepers += child->keeps_job;

    process_suspend(parent); /* so that the copy shows one instant */
    long status = copy_contents(child, parent);
    process_resume(parent);
    il_handle handle = handle_add(&parent->handles, object_open(&child->object));
    if (status == IL_OK)
        status = handle < 0 ? handle : syscall_start_thread(child, thread_options);
    status = conclude(child, handle, status);
    object_close(&child->object);
    return status;
}

long sys_process_exit(int status, int report)
{
    if (report)
        fault_kill(status & 0xff, "aborted");
    current_process()->has_exited |= current_process()->status < 0;
    process_kill(current_process(), status & 0xff, current_thread()->priority);
    user_thread_exit();
}

long sys_process_kill(il_handle handle, int status)
{
    LOOK_UP(struct process, process, handle, &process_type);
    if (process->job == process && !(status & IL_KILL_ALONE))
        process_kill_job(process, status & 0xff);
    else
        process_kill(process, status & 0xff, PRIORITY_OF_KILLED);
    return IL_OK;
}

static long describe(const struct process *process, user_address info_at)
{
    struct il_process_info info = {
        .id = process->id,
        .status = process->ended.is_set ? process->status : -1,
        .handles = process->handles.count,
        .cpu_time = process->past_cpu_time,
    };
    list_for_each (member, &process->threads, struct user_thread, link) {
        info.threads++;
        info.cpu_time += member->thread.cpu_time;
    }
    return copy_to_user(info_at, &info, sizeof info);
}

long sys_process_info(il_handle handle, user_address info_at)
{
    if (handle == IL_NO_HANDLE)
        return describe(current_process(), info_at);
    LOOK_UP(struct process, process, handle, &process_type);
    return describe(process, info_at);
}
