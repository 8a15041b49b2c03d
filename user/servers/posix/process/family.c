#include "servers/posix/process/family.h"

#include <sys/wait.h>

#include "servers/posix/core/watch.h"
#include "servers/posix/file/descriptor.h"
#include "servers/posix/ipc/ipc.h"
#include "servers/posix/process/signals.h"

enum { INIT = 1, BY_SIGNAL = 128 };

/* ---- fork. The parent asks, and has the kernel copy it. Then both come, in either order ---- */

long posix_fork(struct call *call)
{
    return call->process->job->process_count < POSIX_PROCESS_LIMIT ? 0 : -EAGAIN;
}

long posix_forked(struct call *call, pid_t id)
{
    struct process *parent = call->process, *child;
    TRY(process_get(id, &child));
    if (child->job != parent->job || child->is_forked || child->is_dying || id <= parent->id)
        return -EPERM;
    if (parent->job->process_count > POSIX_PROCESS_LIMIT)
        return -EAGAIN;
    if (!descriptors_inherit(child, parent) || !segments_inherit(child, parent))
        return -ENOMEM;
    signals_inherit(child, call->thread);
    child->group = parent->group;
    child->session = parent->session;
    child->parent = parent;
    child->is_forked = true;
    list_append(&parent->children, &child->sibling_link);
    call_wake_all(&parent->births);
    return 0;
}

static enum il_waker describe_birth(const struct call *call, struct phrase *phrase)
{
    say(phrase, "for process %d to finish its fork", (pid_t)call->arguments[0]);
    return IL_WOKEN_BY_OWN_JOB;
}

/* If the parent is killed first, there has been no fork. */
long posix_born(struct call *call, pid_t parent_id)
{
    struct process *parent;
    if (call->process->is_forked) {
        signals_route(call->process);
        return 0;
    }
    TRY(process_get(parent_id, &parent));
    if (parent->is_dying || parent->job != call->process->job)
        return -ESRCH;
    call->process->group = NO_GROUP; /* it has none of its parent's handlers yet */
    return call_park(call, &parent->births, IL_FOREVER, describe_birth, NULL);
}

/* ---- wait ---- */

static siginfo_t news_of(const struct process *child)
{
    return (siginfo_t){.si_signo = SIGCHLD,
                       .si_code = child->news,
                       .si_pid = child->id,
                       .si_status = child->news_status,
                       .si_utime = (clock_t)(child->cpu_time / IL_TIME_SLICE)};
}

void family_tell(struct process *child, int news, int status)
{
    child->news = news;
    child->news_status = status;
    struct process *parent = child->parent;
    if (!parent)
        return;
    call_wake_all(&parent->waiters);
    const struct sigaction *action = &parent->actions[SIGCHLD];
    siginfo_t info = news_of(child);
    if (action->sa_handler != SIG_IGN && (child->is_zombie || !(action->sa_flags & SA_NOCLDSTOP)))
        signal_send(parent, NULL, &info);
}

static void orphan_children(struct process *process)
{
    while (!list_is_empty(&process->children)) {
        struct process *child = container_of(process->children.next, struct process, sibling_link);
        list_remove(&child->sibling_link);
        child->parent = NULL;
        if (child->is_zombie)
            process_forget(child);
        else if (child->signal_at_orphaning)
            signal_send(
                child, NULL,
                &(siginfo_t){.si_signo = child->signal_at_orphaning, .si_pid = process->id});
    }
}

void family_mourn(struct process *process, const struct il_obituary *obituary)
{
    call_wake_all(&process->births);
    orphan_children(process);

    /* The kernel's statuses for faults and kills are 128 and a signal's number. */
    int signal = obituary->status - BY_SIGNAL;
    if (obituary->has_exited)
        family_tell(process, CLD_EXITED, obituary->status);
    else
        family_tell(process, CLD_KILLED, signal > 0 && signal < NSIG ? signal : SIGKILL);

    const struct sigaction *action = process->parent ? &process->parent->actions[SIGCHLD] : NULL;
    if (!action || action->sa_handler == SIG_IGN || action->sa_flags & SA_NOCLDWAIT)
        process_forget(process);
}

/* `id` is as for waitpid. */
static bool is_meant(const struct process *child, const struct process *parent, pid_t id)
{
    if (id > 0)
        return child->id == id;
    return id == -1 || (id == 0 ? child->group == parent->group : -child->group == id);
}

static bool is_awaited(const struct process *child, const struct call *call)
{
    return child->parent == call->process &&
           is_meant(child, call->process, (pid_t)call->arguments[0]);
}

static enum il_waker describe_wait(const struct call *call, struct phrase *phrase)
{
    say(phrase, call->arguments[0] > 0 ? "for the end of its child, " : "for the end of a child: ");
    return say_who(phrase, call, is_awaited, "");
}

static int option_for(int news)
{
    return news == CLD_STOPPED ? WSTOPPED : news == CLD_CONTINUED ? WCONTINUED : news ? WEXITED : 0;
}

static long hear_of(struct call *call, struct process *child, int options, address info_at)
{
    siginfo_t info = news_of(child);
    TRY(call_write(call, info_at, &info, sizeof info));
    if (!call_answer(call, child->id) || options & WNOWAIT)
        return ANSWERED;
    child->news = 0;
    if (child->is_zombie) {
        call->process->children_time += child->cpu_time + child->children_time;
        process_forget(child);
    }
    return ANSWERED;
}

/* Gives the child's id, or 0 for WNOHANG. */
long posix_wait(struct call *call, pid_t id, int options, address info_at)
{
    struct process *parent = call->process, *chosen = NULL;
    bool has_any = false;
    list_for_each (child, &parent->children, struct process, sibling_link) {
        if (!is_meant(child, parent, id))
            continue;
        has_any |= !child->is_zombie;
        if (!(options & option_for(child->news)))
            continue;
        if (chosen && !world_passes_over(OF_CHILDREN))
            break;
        chosen = child;
    }
    if (chosen)
        return hear_of(call, chosen, options, info_at);
    if (!has_any)
        return -ECHILD;
    return options & WNOHANG ? 0
                             : call_park(call, &parent->waiters, IL_FOREVER, describe_wait, NULL);
}

long posix_children_time(struct call *call)
{
    return (long)call->process->children_time;
}

long posix_signal_at_orphaning(struct call *call, unsigned signal)
{
    if (signal >= NSIG)
        return -EINVAL;
    call->process->signal_at_orphaning = (int)signal;
    return 0;
}

/* ---- Groups and sessions ---- */

static pid_t next_in_job(const struct job *job, pid_t after)
{
    pid_t next = 0;
    list_for_each (process, &processes, struct process, link)
        if (process->job == job && process->id > after && (!next || process->id < next))
            next = process->id;
    return next;
}

long posix_relative(struct call *call, pid_t id, enum posix_relative which)
{
    if (which == POSIX_NEXT)
        return next_in_job(call->process->job, id);
    const struct process *process = id ? process_find(id) : call->process;
    if (!process)
        return -ESRCH;
    if (which == POSIX_STATE)
        return process->is_zombie    ? POSIX_ZOMBIE
               : process->is_stopped ? POSIX_STOPPED
                                     : POSIX_ALIVE;
    if (which == POSIX_PARENT)
        return process->parent ? process->parent->id : INIT;
    return which == POSIX_GROUP ? process->group : process->session;
}

static const struct process *member_of(pid_t group)
{
    list_for_each (process, &processes, struct process, link)
        if (process->group == group)
            return process;
    return NULL;
}

long posix_setpgid(struct call *call, pid_t id, pid_t group)
{
    struct process *caller = call->process, *process = id ? process_find(id) : caller;
    if (group < 0)
        return -EINVAL;
    if (!process || (process != caller && process->parent != caller))
        return -ESRCH;
    if (process->session != caller->session || process->session == process->id)
        return -EPERM;
    if (process != caller && process->has_execed)
        return -EACCES;
    const struct process *member = group && group != process->id ? member_of(group) : process;
    if (!member || member->session != caller->session || member->job != caller->job)
        return -EPERM;
    process->group = group ? group : process->id;
    return 0;
}

long posix_setsid(struct call *call)
{
    struct process *process = call->process;
    return member_of(process->id) ? -EPERM : (process->session = process->group = process->id);
}
