#include "sched/scheduler.h"

#include "arch/apic.h"
#include "arch/level.h"
#include "arch/trap.h"
#include "sched/offer.h"
#include "sched/ready.h"
#include "sched/tick.h"
#include "sched/trace.h"

/* A thread cannot free the stack that it stands on, so the next one does. */
static struct thread *just_ended;

static void finish_switch(void)
{
    if (unlikely(just_ended)) {
        struct thread *thread = just_ended;
        just_ended = NULL;
        thread_release(thread);
        thread->ended(thread);
    }
}

static void make_current(struct thread *thread)
{
    this_cpu->current = thread;
    this_cpu->task_state.ring0_stack = thread->stack_top;
    thread->state = IL_THREAD_RUNNING;
    thread->cpu = this_cpu->index;
    thread->cpus_used |= 1U << thread->cpu;
    if (thread->space && thread->space != this_cpu->space)
        space_load(thread->space);
    msr_write(MSR_FS_BASE, thread->tls);
}

/* The caller has put the current thread wherever it belongs. It may come back on another CPU. */
static void switch_to(struct thread *next)
{
    struct thread *previous = current_thread();
    if (next)
        ready_remove(next);
    else
        next = this_cpu->idle;
    TRACE(TRACE_SWITCH, next, previous->state, 0, "");
    make_current(next);
    context_switch(&previous->context, next->context);
    finish_switch();
}

static void make_ready(struct thread *thread, enum queue_end end)
{
    ready_add(thread, end);
    for_each_cpu (cpu) {
        if (cpu->current->priority < thread->priority) {
            this_cpu->reschedule = true;
            break;
        }
    }
}

void scheduler_ready(struct thread *thread)
{
    ASSERT_GUARDED();
    make_ready(thread, BACK);
}

/* lab scheduler: begin */
void scheduler_block(void)
{
    ASSERT_MAY_BLOCK();
    current_thread()->state = IL_THREAD_BLOCKED;
    switch_to(ready_first(this_cpu->index));
}

void scheduler_yield(void)
{
    ASSERT_MAY_BLOCK();
    struct thread *current = current_thread(), *next = ready_first(this_cpu->index);
    if (next && next->priority >= current->priority) {
        make_ready(current, BACK);
        switch_to(next);
    }
}
/* lab scheduler: end */

void scheduler_exit(void)
{
    ASSERT_MAY_BLOCK();
    just_ended = current_thread();
    just_ended->state = IL_THREAD_ENDED;
    switch_to(ready_first(this_cpu->index));
    panic("a thread ran after its end");
}

/* lab scheduler: begin */
SELDOM void scheduler_reschedule(void)
{
    ASSERT_MAY_BLOCK();
    struct thread *current = current_thread(), *next = ready_first(this_cpu->index);
    bool turn_is_over = this_cpu->slice_is_over && current->policy == IL_ROUND_ROBIN;
    bool is_outranked = next && next->priority > current->priority;
    bool must_share = next && next->priority == current->priority && turn_is_over;
    bool must_move = !thread_may_use(current, this_cpu->index);
    this_cpu->slice_is_over = false;

    if (!is_outranked && !must_share && !must_move) {
        this_cpu->reschedule = false;
        offer_ready_threads();
        return;
    }
    if (current == this_cpu->idle) {
        current->state = IL_THREAD_READY;
        tick_resume();
    } else {
        current->preemptions++;
        make_ready(current, turn_is_over ? BACK : FRONT); /* outranked, it keeps its turn */
    }
    switch_to(next); /* with `reschedule` still set, so that whoever is left over gets offered */
}
/* lab scheduler: end */

void scheduler_set_priority(struct thread *thread, int priority)
{
    ASSERT_GUARDED();
    bool is_ready = thread->state == IL_THREAD_READY;
    enum queue_end end = priority > thread->priority ? BACK : FRONT; /* as POSIX has it */
    if (is_ready)
        ready_remove(thread);
    thread->priority = priority;
    if (is_ready)
        ready_add(thread, end);
    this_cpu->reschedule = true;
}

void scheduler_set_affinity(struct thread *thread, uint32_t affinity)
{
    ASSERT_GUARDED();
    ASSERT(affinity & scheduler_all_cpus());
    thread->affinity = affinity & scheduler_all_cpus();
    scheduler_disturb(thread);
    this_cpu->reschedule = true;
}

void scheduler_disturb(const struct thread *thread)
{
    if (thread->state == IL_THREAD_RUNNING && thread != current_thread())
        apic_send(cpus[thread->cpu].apic_id, VECTOR_RESCHEDULE);
}

void scheduler_begin_thread(void)
{
    finish_switch();
    current_thread()->start(current_thread());
    panic("a thread's start function returned");
}

void scheduler_start(void)
{
    struct context *boot;
    this_cpu->slice_end = this_cpu->offer_at = IL_FOREVER;
    make_current(this_cpu->idle);
    context_switch(&boot, this_cpu->idle->context);
    panic("the boot stack was resumed");
}
