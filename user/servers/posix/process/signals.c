#include "servers/posix/process/signals.h"

#include <string.h>

#include "servers/posix/core/watch.h"
#include "servers/posix/process/family.h"
#include "servers/posix/process/timer.h"

enum { FIRST_QUEUED = 32, BY_SIGNAL = 128 };

#define STOPPING (posix_bit(SIGSTOP) | posix_bit(SIGTSTP) | posix_bit(SIGTTIN) | posix_bit(SIGTTOU))
#define HARMLESS (posix_bit(SIGCHLD) | posix_bit(SIGCONT) | posix_bit(SIGURG) | posix_bit(SIGWINCH))

struct signal {
    struct list link;
    siginfo_t info;
};

static struct signal *spare; /* most signals are taken before the next is sent */

/* ---- What is pending ---- */

static long add(struct process *process, struct pending *pending, const siginfo_t *info)
{
    /* Two of the classic signals merge into one. A timer has at most one under way in any case. */
    bool is_pending = pending->set & posix_bit(info->si_signo),
         is_timers = info->si_code == SI_TIMER;
    if (is_pending && info->si_signo < FIRST_QUEUED && !is_timers)
        return 0;
    if (process->pending_count >= POSIX_SIGNAL_LIMIT && !is_timers &&
        (is_pending || info->si_code == SI_QUEUE))
        return -EAGAIN;
    struct signal *signal = spare ? spare : quota_allocate(sizeof *signal);
    if (!signal)
        return -EAGAIN;
    spare = NULL;
    signal->info = *info;
    list_append(&pending->signals, &signal->link);
    pending->set |= posix_bit(info->si_signo);
    process->pending_count++;
    return 0;
}

static struct signal *first_of(const struct pending *pending, int number)
{
    list_for_each (signal, &pending->signals, struct signal, link)
        if (signal->info.si_signo == number)
            return signal;
    return NULL;
}

/* The lowest number goes first, and among equals the oldest. Some of `set` must be pending. */
static struct signal *next_of(const struct pending *pending, uint64_t set)
{
    return first_of(pending, __builtin_ctzl(pending->set & set) + 1);
}

/* The same, for a thread that is about to be given it. */
static struct signal *next_to_give(struct process *process, const struct pending *pending,
                                   uint64_t set)
{
    struct signal *signal = next_of(pending, set);
    if (signal->info.si_code == SI_TIMER)
        timer_is_heard(process, &signal->info);
    return signal;
}

static void take(struct process *process, struct pending *pending, struct signal *signal)
{
    list_remove(&signal->link);
    if (!first_of(pending, signal->info.si_signo))
        pending->set &= ~posix_bit(signal->info.si_signo);
    pending->for_group &= pending->set;
    process->pending_count--;
    if (spare)
        quota_free(signal);
    else
        spare = signal;
}

void signals_discard(struct process *process, struct pending *pending, uint64_t set)
{
    while (pending->set & set)
        take(process, pending, next_of(pending, set));
}

static void discard_everywhere(struct process *process, uint64_t set)
{
    signals_discard(process, &process->pending, set);
    list_for_each (thread, &process->threads, struct thread, link)
        signals_discard(process, &thread->pending, set);
}

/* The thread's own if that has some of `set`, else the process's, else NULL. */
static struct pending *pending_for(struct thread *thread, uint64_t set)
{
    struct pending *shared = &thread->call.process->pending;
    return thread->pending.set & set ? &thread->pending : shared->set & set ? shared : NULL;
}

siginfo_t *signal_of_timer(struct process *process, int timer)
{
    list_for_each (signal, &process->pending.signals, struct signal, link)
        if (signal->info.si_code == SI_TIMER && signal->info.si_timerid == timer)
            return &signal->info;
    return NULL;
}

/* ---- What becomes of it ---- */

bool signal_is_ignored(const struct process *process, int number)
{
    __sighandler_t handler = process->actions[number].sa_handler;
    return handler == SIG_IGN || (handler == SIG_DFL && posix_bit(number) & HARMLESS);
}

static uint64_t awaited_by(const struct thread *thread)
{
    const struct call *call = &thread->call;
    bool waits = call->reply != IL_NO_HANDLE && call->number == POSIX_sigwait;
    return waits ? call->arguments[0] & ~POSIX_UNBLOCKABLE : 0;
}

bool signal_is_wanted(const struct process *process, int number)
{
    uint64_t wanted = process->caught;
    list_for_each (thread, &process->threads, struct thread, link)
        wanted |= awaited_by(thread);
    return wanted & posix_bit(number);
}

static void act_by_default(struct process *process, int number)
{
    if (signal_is_ignored(process, number) || process->is_dying)
        return;
    if (!(posix_bit(number) & STOPPING)) {
        process->is_dying = true;
        world_kill(process->handle, BY_SIGNAL + number);
    } else if (!process->is_stopped) {
        world_suspend(process->handle, process->is_stopped = true);
        family_tell(process, CLD_STOPPED, number);
    }
}

static bool is_running(const struct process *process)
{
    return !process->is_dying && !process->is_stopped;
}

static void act_on_uncaught(struct process *process, struct pending *pending, uint64_t set)
{
    while (pending->set & set & ~process->caught && is_running(process)) {
        struct signal *signal = next_to_give(process, pending, set & ~process->caught);
        int number = signal->info.si_signo;
        take(process, pending, signal);
        act_by_default(process, number);
    }
}

void signals_route(struct process *process)
{
    /* A thread in sigwait comes before any handler. */
    uint64_t unclaimed = process->pending.set;
    list_for_each (thread, &process->threads, struct thread, link) {
        uint64_t awaited = awaited_by(thread) & (thread->pending.set | unclaimed);
        if (awaited && call_is_parked(&thread->call))
            call_wake(&thread->call);
        unclaimed &= ~awaited;
    }

    unclaimed &= ~posix_bit(POSIX_NOTIFY_SIGNAL); /* which is only ever waited for */
    if (list_is_empty(&process->threads))
        act_on_uncaught(process, &process->pending, unclaimed & ~process->inherited_mask);
    list_for_each (thread, &process->threads, struct thread, link) {
        uint64_t open = ~thread->mask & ~awaited_by(thread);
        if (!((thread->pending.set | unclaimed) & open))
            continue;
        act_on_uncaught(process, &thread->pending, open);
        act_on_uncaught(process, &process->pending, unclaimed & open);
        if (!is_running(process) || !((thread->pending.set | unclaimed) & open & process->caught))
            continue;
        unclaimed &= ~open;
        if (!thread->is_poked)
            world_poke(process->handle, thread->id);
        thread->is_poked = true;
        if (call_is_parked(&thread->call)) /* it finds that it cannot park again */
            call_wake(&thread->call);
    }
}

long signal_send(struct process *process, struct thread *thread, const siginfo_t *info)
{
    int number = info->si_signo;
    if (process->is_dying)
        return 0;
    if (posix_bit(number) & STOPPING)
        discard_everywhere(process, posix_bit(SIGCONT));
    if (posix_bit(number) & POSIX_UNBLOCKABLE) {
        act_by_default(process, number);
        return 0;
    }
    if (number == SIGCONT) {
        discard_everywhere(process, STOPPING);
        if (process->is_stopped) {
            world_suspend(process->handle, process->is_stopped = false);
            family_tell(process, CLD_CONTINUED, SIGCONT);
        }
    }
    long result = add(process, thread ? &thread->pending : &process->pending, info);
    signals_route(process);
    return result;
}

void signal_send_as_member(struct process *process, const siginfo_t *info)
{
    signal_send(process, NULL, info);
    process->pending.for_group |= process->pending.set & posix_bit(info->si_signo);
}

void signal_set_mask(struct thread *thread, uint64_t mask)
{
    thread->mask = mask & ~POSIX_UNBLOCKABLE;
    if (mask & posix_bit(SIGINT))
        world_mind_ctrl_c();
    if (pending_for(thread, ~0UL))
        signals_route(thread->call.process);
}

/* ---- Handlers ---- */

static void set_action(struct process *process, int number, struct sigaction action)
{
    process->actions[number] = action;
    process->caught &= ~posix_bit(number);
    if (action.sa_handler != SIG_DFL && action.sa_handler != SIG_IGN)
        process->caught |= posix_bit(number);
}

/* A signal to the group that comes during the fork is too early for the child to be sent it, and
 * too late for the child to have a copy of what the parent's handler does. So it is handed on. */
void signals_inherit(struct process *child, const struct thread *forker)
{
    const struct process *parent = forker->call.process;
    memcpy(child->actions, parent->actions, sizeof child->actions);
    child->caught = parent->caught;
    child->inherited_mask = forker->mask;
    list_for_each (signal, &parent->pending.signals, struct signal, link)
        if (posix_bit(signal->info.si_signo) & parent->pending.for_group & ~forker->mask)
            add(child, &child->pending, &signal->info);
}

void signals_reset_for_exec(struct thread *heir)
{
    struct process *process = heir->call.process;
    for (int number = 1; number < NSIG; number++) {
        bool is_ignored = process->actions[number].sa_handler == SIG_IGN;
        set_action(process, number,
                   (struct sigaction){.sa_handler = is_ignored ? SIG_IGN : SIG_DFL});
    }
    list_for_each (thread, &process->threads, struct thread, link) {
        if (thread == heir)
            continue;
        list_for_each (signal, &thread->pending.signals, struct signal, link)
            add(process, &heir->pending, &signal->info);
        thread->mask = ~0UL; /* nothing is routed to it before it is forgotten */
    }
    heir->is_poked = false;
}

long posix_sigaction(struct call *call, int number, address action_at, address old_at)
{
    struct process *process = call->process;
    if (number < 1 || number >= NSIG || (action_at && posix_bit(number) & POSIX_UNBLOCKABLE))
        return -EINVAL;
    struct sigaction action;
    if (action_at)
        TRY(call_read(call, action_at, &action, sizeof action));
    if (old_at)
        TRY(call_write(call, old_at, &process->actions[number], sizeof action));
    if (action_at) {
        action.sa_mask.__bits &= ~POSIX_UNBLOCKABLE;
        set_action(process, number, action);
        if (signal_is_ignored(process, number))
            discard_everywhere(process, posix_bit(number));
        if (number == SIGINT)
            world_mind_ctrl_c();
        signals_route(process);
    }
    return 0;
}

static long deliver(struct call *call, const siginfo_t *info, address delivery_at)
{
    struct process *process = call->process;
    int number = info->si_signo;
    struct posix_delivery delivery = {*info, process->actions[number], false};
    if (delivery.action.sa_flags & SA_RESETHAND)
        set_action(process, number, (struct sigaction){.sa_handler = SIG_DFL});
    if (!(delivery.action.sa_flags & SA_NODEFER))
        delivery.action.sa_mask.__bits |= posix_bit(number);
    delivery.must_ask_again =
        delivery.action.sa_mask.__bits & ~call->thread->mask & ~process->caught ||
        pending_for(call->thread, ~call->thread->mask);
    TRY(call_write(call, delivery_at, &delivery, sizeof delivery));
    return number;
}

/* Gives the number of the signal whose handler the thread is to run now, or 0. */
long posix_take_signal(struct call *call, address delivery_at)
{
    struct process *process = call->process;
    uint64_t set = ~call->thread->mask & process->caught;
    struct pending *pending = pending_for(call->thread, set);
    call->thread->is_poked = false;
    if (!pending)
        return 0;
    struct signal *signal = next_to_give(process, pending, set);
    siginfo_t info = signal->info;
    take(process, pending, signal);
    return deliver(call, &info, delivery_at);
}

/* Gives 0 if the fault is to end the process after all. */
long posix_take_fault(struct call *call, int number, int code, address where, address delivery_at)
{
    if (number < 1 || number >= NSIG ||
        !(posix_bit(number) & call->process->caught & ~call->thread->mask))
        return 0;
    return deliver(call,
                   &(siginfo_t){.si_signo = number, .si_code = code, .si_addr = (void *)where},
                   delivery_at);
}

/* ---- Sending. No job can reach another ---- */

static long send_to_process(struct call *call, pid_t id, uint32_t thread_id, const siginfo_t *info)
{
    struct process *process;
    TRY(process_get(id, &process));
    if (process->job != call->process->job)
        return -EPERM;
    struct thread *thread = thread_id ? thread_find(process, thread_id) : NULL;
    if (thread_id && !thread)
        return -ESRCH;
    return info->si_signo ? signal_send(process, thread, info) : 0;
}

static long send_to_group(struct call *call, pid_t id, const siginfo_t *info)
{
    long result = -ESRCH;
    list_for_each (process, &processes, struct process, link) {
        bool is_meant = id == -1  ? process != call->process
                        : id == 0 ? process->group == call->process->group
                                  : -process->group == id;
        if (!is_meant || process->group == NO_GROUP || process->job != call->process->job)
            continue;
        result = 0;
        if (info->si_signo)
            signal_send_as_member(process, info);
    }
    return result;
}

long posix_kill(struct call *call, pid_t id, uint32_t thread_id, int number, int code, void *value)
{
    if (number < 0 || number >= NSIG || (code != SI_USER && code != SI_QUEUE && code != SI_TKILL))
        return -EINVAL;
    siginfo_t info = {.si_signo = number,
                      .si_code = code,
                      .si_pid = call->process->id,
                      .si_value.sival_ptr = value};
    return id > 0 ? send_to_process(call, id, thread_id, &info) : send_to_group(call, id, &info);
}

/* ---- Waiting ---- */

long posix_sigpending(struct call *call, address set_at)
{
    uint64_t set = (call->thread->pending.set | call->process->pending.set) & call->thread->mask;
    return call_write(call, set_at, &set, sizeof set);
}

static enum il_waker describe(const struct call *call, struct phrase *phrase)
{
    (void)call;
    say(phrase, "for a signal");
    return IL_WOKEN_BY_OWN_JOB;
}

long posix_sigsuspend(struct call *call)
{
    return call_park(call, &call->process->sleepers, IL_FOREVER, describe, NULL);
}

long posix_sigwait(struct call *call, uint64_t set, address info_at, il_time deadline)
{
    struct process *process = call->process;
    struct pending *pending = pending_for(call->thread, set);
    if (!pending)
        return call_park(call, &process->sleepers, deadline, describe, NULL);
    struct signal *signal = next_to_give(process, pending, set);
    if (info_at)
        TRY(call_write(call, info_at, &signal->info, sizeof signal->info));
    if (call_answer(call, signal->info.si_signo))
        take(process, pending, signal);
    signals_route(process); /* what else it had claimed is now for others */
    return ANSWERED;
}
