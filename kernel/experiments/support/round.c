/* The cast of a round. The threads under test are actors. The caller of the sweep stays on CPU 0,
 * below them, and each further CPU has a thread that runs its rival; so no CPU ever idles. */
#include "experiments/support/round.h"

#include "arch/apic.h"
#include "experiments/support/entry.h"
#include "experiments/support/stepper.h"
#include "experiments/support/watchdog.h"
#include "sched/scheduler.h"
#include "sync/inheritance.h"

struct actor {
    struct kernel_thread thread;
    void (*function)(void);
    _Atomic bool done;
};

static struct actor first, second, rivals[STEPPED_CPUS - 1];
static const struct sweep *sweep;
static _Atomic bool is_over;

static bool is_acting(const struct actor *actor)
{
    return current_thread() == &actor->thread.thread && !actor->done;
}

static enum role current_role(void)
{
    if (is_acting(&first) || is_acting(&second))
        return ROLE_ACTOR;
    return is_acting(&rivals[0]) || is_acting(&rivals[1]) ? ROLE_RIVAL : ROLE_NONE;
}

static void end_slice(struct gate *gate)
{
    (void)gate;
    this_cpu->slice_is_over = this_cpu->reschedule = true;
}

static void move_actor(struct gate *gate)
{
    (void)gate;
    if (current_role() == ROLE_ACTOR)
        scheduler_set_affinity(current_thread(), 1U << (1 - this_cpu->index));
}

struct gate sweep_preemption = {.name = "end of slice", .epilogue = end_slice};
static struct gate move = {.name = "move", .epilogue = move_actor};

static void act(void *argument)
{
    struct actor *me = argument;
    if (me == &first)
        stepper_join();
    me->function();
    me->done = true;
    if (first.done && second.done && rivals[0].done && rivals[1].done)
        stepper_stop();
    GUARDED(scheduler_block()); /* ending a thread is no part of the test */
}

static void act_as_rival(void *argument)
{
    struct actor *me = argument;
    GUARDED(silence_timer());
    stepper_join();
    if (me->function)
        me->function();
    me->done = true;
    if (!sweep->moves)
        stepper_leave();
    while (!is_over)
        cpu_pause();
}

static void start(struct actor *actor, const char *name, unsigned cpu)
{
    kernel_thread_init(&actor->thread, name, cpu == 0 ? SWEEP_PRIORITY : SWEEP_PRIORITY - 1,
                       cpu == 0 ? act : act_as_rival, actor);
    actor->thread.thread.affinity = 1U << cpu;
    scheduler_ready(&actor->thread.thread);
}

static void cast(struct actor *actor, void (*function)(void))
{
    actor->function = function;
    actor->done = !function;
}

static bool can_go_on(const struct actor *actor)
{
    return actor->function && actor->thread.thread.state != IL_THREAD_BLOCKED;
}

static bool anybody_can_go_on(void)
{
    return can_go_on(&first) || can_go_on(&second) || !rivals[0].done || !rivals[1].done;
}

static void await_standstill(void)
{
    do { /* a thread that blocks on another CPU may leave an epilogue behind, which wakes it */
        while (anybody_can_go_on())
            cpu_pause();
    } while (GUARDED(anybody_can_go_on()));
}

static void finish(struct actor *actor)
{
    if (!actor->function)
        return;
    require(actor->done, "the %s thread sleeps for ever", actor->thread.thread.name);
    GUARDED(scheduler_ready(&actor->thread.thread));
    kernel_thread_join(&actor->thread);
}

static bool interrupt_has_come(const struct round *round)
{
    for (unsigned i = 0; i < round->landed; i++)
        if (round->plan[i].kind == INTERRUPT)
            return true;
    return false;
}

void round_run(struct round *round)
{
    sweep = round->sweep;
    unsigned cpus_used = sweep->other_rival ? 3 : sweep->rival || sweep->moves ? 2 : 1;
    if (cpu_count < cpus_used)
        panic("this sweep needs --cpus %u", cpus_used);
    watchdog_feed();
    guard_enter();
    scheduler_set_affinity(current_thread(), 1);
    thread_set_priority(current_thread(), SWEEP_PRIORITY - 10);
    guard_leave();
    if (sweep->prepare)
        sweep->prepare();

    /* 1. The rivals come first: they must be past the guard before anybody is held inside it. */
    cast(&first, sweep->section);
    cast(&second, sweep->second);
    cast(&rivals[0], sweep->rival);
    cast(&rivals[1], sweep->other_rival);
    is_over = false;
    stepper_prepare(round, current_role,
                    (struct gate *[]){sweep->interrupt, sweep->other_interrupt,
                                      sweep->preempts ? &sweep_preemption : NULL,
                                      sweep->moves ? &move : NULL});
    for (unsigned cpu = 1; cpu < cpus_used; cpu++) {
        GUARDED(start(&rivals[cpu - 1], "rival", cpu));
        stepper_await(cpu);
    }

    /* 2. The actors outrank us, so we are back only when they are done, asleep or elsewhere. */
    guard_enter();
    silence_timer();
    start(&first, "first", 0);
    if (second.function)
        start(&second, "second", 0);
    guard_leave();
    await_standstill();
    stepper_stop();
    if (sweep->interrupt && !interrupt_has_come(round)) {
        apic_send(this_cpu->apic_id, VECTOR_SPARE + INTERRUPT);
        cpu_pause(); /* gives an emulator the cue to deliver it */
        await_standstill();
    }

    /* 3. Everybody should be done. */
    is_over = true;
    finish(&first);
    finish(&second);
    for (unsigned cpu = 1; cpu < cpus_used; cpu++)
        kernel_thread_join(&rivals[cpu - 1].thread);
    if (sweep->check)
        sweep->check();
    watchdog_rest();
}
