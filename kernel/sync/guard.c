#include "sync/guard.h"

#include "sched/scheduler.h"
#include "sched/trace.h"
#include "sync/ttas_lock.h"

static struct ttas_lock guard_lock = {.holder.name = "guard"};

/* lab guard: begin */
static void catch_up(void);

void guard_enter(void)
{
    ASSERT_THREAD_LEVEL();
    /* The flag comes before the lock. Otherwise an interrupt in between would take this CPU for
     * unguarded, and spin for a lock that the CPU itself holds. */
    this_cpu->level = LEVEL_EPILOGUE;
    interrupts_enable(); /* also while we spin: the holder may need us for a TLB shootdown */
    ttas_lock_acquire(&guard_lock);
}

void guard_leave_masked(void)
{
    ASSERT_MAY_BLOCK();
    /* The last look at the queue and the clearing of the flag are one interrupt section:
     *     we                           an interrupt
     *     see an empty queue
     *                                  sees the flag, queues its epilogue
     *     clear the flag               ...and nobody runs it                 */
    interrupts_disable();
    while (unlikely(this_cpu->pending || this_cpu->reschedule)) {
        catch_up();
        interrupts_disable();
    }
    ttas_lock_release(&guard_lock);
    this_cpu->level = LEVEL_THREAD;
}

void guard_leave(void)
{
    guard_leave_masked();
    interrupts_enable();
}

void guard_defer(struct gate *gate)
{
    LEVEL_RULE(this_cpu->level == LEVEL_PROLOGUE, "may be called only in a prologue");
    unsigned cpu = this_cpu->index;
    struct gate **place = &this_cpu->self->pending;
    while (*place && *place != gate)
        place = &(*place)->next[cpu];
    if (!*place) {
        gate->next[cpu] = NULL;
        *place = gate;
    }
}

static void run_epilogue(struct gate *gate)
{
    TRACE(TRACE_EPILOGUE, NULL, 1, 0, gate->name);
    this_cpu->epilogue = gate;
    gate->epilogue(gate);
    this_cpu->epilogue = NULL;
    TRACE(TRACE_EPILOGUE, NULL, 0, 0, gate->name);
}

/* Runs one epilogue or, after the last, the scheduler. Called with interrupts off, since prologues
 * share the queue; returns with them on. */
static SELDOM void catch_up(void)
{
    struct gate *gate = this_cpu->pending;
    if (gate)
        this_cpu->pending = gate->next[this_cpu->index];
    interrupts_enable();
    if (gate)
        run_epilogue(gate);
    else
        scheduler_reschedule(); /* we may come back on another CPU */
}
/* lab guard: end */
