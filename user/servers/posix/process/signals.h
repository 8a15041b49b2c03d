/* Signals. They are pending here, for a process or for one thread. What needs no handler is done
 * here too. For a handler the thread is poked, and comes to take the signal.
 *
 * A thread's mask lives in the thread, and comes with each request. While a handler runs, we may
 * not know that its signal is blocked: should it come again, the thread is poked in vain and tells
 * us then. Like the guard, that bets on the second interrupt being rare. */
#pragma once

#include "servers/posix/process/process.h"

/* To that thread, or for NULL to any. Fails with -EAGAIN if too many are queued. */
long signal_send(struct process *process, struct thread *thread, const siginfo_t *info);

/* The process's share of a signal to its whole group. */
void signal_send_as_member(struct process *process, const siginfo_t *info);

/* Acts on each pending signal that some thread does not block. */
void signals_route(struct process *process);

void signal_set_mask(struct thread *thread, uint64_t mask);

/* Is a handler waiting for this thread? */
static inline bool signal_is_due(const struct thread *thread)
{
    const struct process *process = thread->call.process;
    return thread->is_poked &&
           (thread->pending.set | process->pending.set) & ~thread->mask & process->caught;
}

/* Has it a handler, or a thread in sigwait? */
bool signal_is_wanted(const struct process *process, int number);

/* Would it come to nothing? */
bool signal_is_ignored(const struct process *process, int number);

/* The timer's signal, if that is still pending. */
siginfo_t *signal_of_timer(struct process *process, int timer);

void signals_discard(struct process *process, struct pending *pending, uint64_t set);

void signals_inherit(struct process *child, const struct thread *forker);

/* The handlers are gone, and `heir` takes over what was pending for the threads before it. */
void signals_reset_for_exec(struct thread *heir);
