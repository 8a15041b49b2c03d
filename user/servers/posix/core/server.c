#include "servers/posix/core/server.h"

#include "servers/posix/core/watch.h"
#include "servers/posix/file/tree.h"
#include "servers/posix/host/folder.h"
#include "servers/posix/process/signals.h"
#include "servers/posix/process/timer.h"

bool server_init(enum folder_use folder, bool describes_at_once)
{
    watch_describes_at_once = describes_at_once;
    if (!tree_init())
        return false;
    folder_show(tree_work, folder);
    return true;
}

void server_request(pid_t sender, il_handle reply, long number, const struct posix_request *request,
                    size_t enclosed)
{
    struct process *process = NULL;
    long error =
        number >= 0 && number < POSIX_REQUEST_COUNT ? process_get(sender, &process) : -ENOSYS;
    if (!error && process->is_dying)
        error = -ESRCH;
    struct thread *thread = error ? NULL : thread_get(process, request->thread, request->mask);
    if (!thread) {
        world_answer(reply, error ? error : -ENOMEM, IL_NO_HANDLE);
        return;
    }
    watch_activity(process->job);

    struct call *call = &thread->call;
    if (call->reply != IL_NO_HANDLE) /* the thread was cancelled in its last call */
        call_abandon(call);
    call->reply = reply;
    call->number = number;
    __builtin_memcpy(call->arguments, request->arguments, sizeof call->arguments);
    call->enclosure = &request->enclosure;
    call->enclosed = enclosed;
    if (thread->mask != request->mask)
        signal_set_mask(thread, request->mask);
    call_try(call);
    if (number == POSIX_end_thread)
        thread_forget(thread);
    call_try_the_woken();
}

void server_bury(const struct il_obituary *obituary)
{
    process_bury(obituary);
    call_try_the_woken();
}

void server_tick(void)
{
    il_time now = watch_begin_tick();
    timers_expire();
    call_wake_the_late(now);
    call_try_the_woken();
    folder_save_drafts(now);
    watch_jobs(now);
}

/* Those that have left the first process's group are in the background. */
bool server_ctrl_c(pid_t job)
{
    bool is_told = false;
    list_for_each (process, &processes, struct process, link) {
        if (!process->is_dying && process->group == process->job->id &&
            (!job || job == process->group)) {
            watch_activity(process->job);
            signal_send_as_member(process, &(siginfo_t){.si_signo = SIGINT, .si_code = SI_KERNEL});
            is_told = true;
        }
    }
    call_try_the_woken();
    return is_told;
}

void server_tidy(void)
{
    list_for_each (process, &processes, struct process, link)
        list_for_each (thread, &process->threads, struct thread, link)
            if (call_is_parked(&thread->call) && !world_still_waits(thread->call.reply))
                call_abandon(&thread->call);
    call_try_the_woken();
}

void server_shut_down(void)
{
    folder_save_all();
}
