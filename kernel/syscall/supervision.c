/* System calls by which a server looks after a process: the makings of signals and of wait. */
#include "lib/bytes.h"
#include "syscall/syscall.h"

/* The message and its place in the mailbox are taken now, since a process's end cannot fail. */
long sys_process_watch(il_handle handle, il_handle send_end)
{
    LOOK_UP(struct process, process, handle, &process_type);
    LOOK_UP(struct send_end, end, send_end, &send_end_type);
    if (current_process()->job || !process->job)
        return IL_DENIED;
    if (process->watcher || list_is_empty(&process->threads))
        return process->watcher ? IL_BUSY : IL_NOT_FOUND;
    struct envelope *obituary = envelope_create(&end->mailbox->object, false);
    if (!obituary)
        return IL_NO_MEMORY;
    if (!semaphore_try_down(&end->mailbox->places)) {
        object_close(&obituary->object);
        return IL_LIMIT;
    }
    memset(&obituary->message, 0, offsetof(struct il_message, data));
    obituary->message.size = sizeof(struct il_obituary);
    process->obituary = obituary;
    process->watcher = end->mailbox;
    object_pin(&end->mailbox->object);
    return process->job->id;
}

long sys_process_suspend(il_handle handle, int is_suspended)
{
    LOOK_UP(struct process, process, handle, &process_type);
    (is_suspended ? process_suspend : process_resume)(process);
    return IL_OK;
}

long sys_process_upcall(il_handle handle, uint32_t thread_id)
{
    LOOK_UP(struct process, process, handle, &process_type);
    struct thread *thread = thread_find(thread_id);
    if (!thread || thread->space != &process->space || !process->upcall)
        return IL_NOT_FOUND;
    user_thread_ask_upcall(user_thread_of(thread));
    return IL_OK;
}

long sys_process_hold(il_handle handle, int is_held)
{
    LOOK_UP(struct process, job, handle, &process_type);
    if (current_process()->job)
        return IL_DENIED;
    job->holds += is_held ? 1 : -1;
    return IL_OK;
}

long sys_upcall_set(user_address entry, int catches_faults)
{
    if (entry >= USER_END)
        return IL_BAD_ADDRESS;
    current_process()->upcall = entry;
    current_process()->catches_faults = entry && catches_faults;
    return IL_OK;
}
