/* The real primitives, disturbed at every one of their instructions. */
#include "check.h"
#include "experiments/support/sweep.h"
#include "sync/irq_section.h"
#include "sync/mutex.h"
#include "sync/semaphore.h"

static void sweep(const struct sweep *sweep)
{
    CHECK(sweep_all(sweep) > 20);
}

/* ---- Interrupt sections ---- */

static volatile bool inside;

static bool nesting_prologue(struct gate *gate)
{
    (void)gate;
    require(!inside, "a handler ran inside an interrupt section");
    irq_section_enter();
    irq_section_leave();
    require(!interrupts_are_enabled(), "a section in a prologue turned interrupts on");
    return true;
}

static void do_nothing(struct gate *gate)
{
    (void)gate;
}

static void nested_sections(void)
{
    irq_section_enter();
    inside = true;
    irq_section_enter();
    irq_section_leave();
    inside = false;
    irq_section_leave();
    require(interrupts_are_enabled(), "interrupts are still off after the outermost section");
}

TEST(sweep_irq_sections)
{
    static struct gate gate = {"device", nesting_prologue, do_nothing, {0}};
    sweep(&(struct sweep){.section = nested_sections, .interrupt = &gate});
}

/* ---- The guard ---- */

static struct device {
    struct gate gate;
    volatile bool wants_epilogue;
} devices[2];

static bool ask(struct gate *gate)
{
    return container_of(gate, struct device, gate)->wants_epilogue = true;
}

static void serve(struct gate *gate)
{
    require(!inside, "an epilogue ran while the guard was held");
    inside = true;
    container_of(gate, struct device, gate)->wants_epilogue = false;
    inside = false;
}

static struct gate *device(int index)
{
    devices[index].gate = (struct gate){"device", ask, serve, {0}};
    return &devices[index].gate;
}

static struct gate *raised_inside;

static void pass_guard(void)
{
    guard_enter();
    inside = true;
    if (raised_inside)
        raise_interrupt(1, raised_inside);
    inside = false;
    guard_leave();
    require(!devices[0].wants_epilogue && !devices[1].wants_epilogue,
            "an epilogue is stranded: the guard is free, and it has not run");
}

TEST(sweep_guard)
{
    sweep(&(struct sweep){.section = pass_guard, .interrupt = device(0)});
}

TEST(sweep_guard_with_an_epilogue_pending)
{
    raised_inside = device(1);
    sweep(&(struct sweep){.section = pass_guard, .interrupt = device(0)});
    sweep(&(struct sweep){.section = pass_guard, .interrupt = raised_inside});
}

static void guarded_twice(void)
{
    for (int i = 0; i < 2; i++)
        GUARDED(critical_section());
}

TEST(sweep_guard_against_a_rival)
{
    sweep(&(struct sweep){.section = guarded_twice, .rival = guarded_twice});
}

/* ---- Semaphores and the wait queue ---- */

static struct semaphore units;
static enum il_status outcome;

static void no_units(void)
{
    semaphore_init(&units, "units", 0);
}

static void down(void)
{
    outcome = GUARDED(semaphore_down(&units, clock_now() + 1000 * IL_SECOND));
    require(!current_thread()->timeout.is_pending, "the wait is over, and its timeout still set");
}

static void up(void)
{
    GUARDED(semaphore_up(&units));
}

static void one_unit_in_all(void)
{
    require((outcome == IL_OK) + units.value == 1, "after one up, down gave %d and the value is %u",
            outcome, units.value);
    require(wait_queue_is_empty(&units.queue), "a thread that has gone on is still in the queue");
}

static void up_in_epilogue(struct gate *gate)
{
    (void)gate;
    semaphore_up(&units);
}

TEST(sweep_semaphore_up_from_an_interrupt)
{
    static struct gate gate = {.name = "device", .epilogue = up_in_epilogue};
    sweep(&(struct sweep){no_units, down, .interrupt = &gate, .check = one_unit_in_all});
}

static void all_time_is_up(struct gate *gate)
{
    (void)gate;
    timeout_expire(IL_FOREVER - 1);
}

TEST(sweep_semaphore_timeout_against_up)
{
    static struct gate gate = {.name = "timer", .epilogue = all_time_is_up};
    sweep(&(struct sweep){no_units, down, up, .interrupt = &gate, .check = one_unit_in_all});
}

TEST(sweep_semaphore_preempted)
{
    sweep(&(struct sweep){no_units, down, up, &sweep_preemption, .check = one_unit_in_all});
}

static struct wait_queue sleepers;
static bool has_happened;

static void nothing_has_happened(void)
{
    wait_queue_init(&sleepers, WAIT_PLAIN, "sleepers");
    has_happened = false;
}

static void await_it(void)
{
    guard_enter();
    if (!has_happened)
        wait_queue_wait(&sleepers, IL_FOREVER);
    require(has_happened, "a wait ended without a wakeup");
    guard_leave();
}

static void happen(struct gate *gate)
{
    (void)gate;
    has_happened = true;
    wait_queue_wake_all(&sleepers);
}

TEST(sweep_wait_queue_loses_no_wakeup)
{
    static struct gate gate = {.name = "device", .epilogue = happen};
    sweep(&(struct sweep){nothing_has_happened, await_it, await_it, .interrupt = &gate});
}

/* ---- Mutexes and the scheduler ---- */

static struct mutex mutex;

static void hold_across_a_yield(void)
{
    CHECK(GUARDED(mutex_lock(&mutex, IL_FOREVER)) == IL_OK);
    require(!inside, "two threads hold the mutex");
    inside = true;
    GUARDED(scheduler_yield());
    inside = false;
    require(GUARDED(mutex_unlock(&mutex)) == IL_OK, "the holder may not unlock the mutex");
}

TEST(sweep_mutex_preempted)
{
    mutex_init(&mutex, "mutex", 0);
    sweep(&(struct sweep){NULL, hold_across_a_yield, hold_across_a_yield, &sweep_preemption, NULL,
                          NULL});
}

static void yield(void)
{
    GUARDED(scheduler_yield());
    require(current_thread()->state == IL_THREAD_RUNNING, "a thread runs, and is not marked so");
}

TEST(sweep_yield_preempted)
{
    sweep(&(struct sweep){.section = yield, .second = yield, .interrupt = &sweep_preemption});
}
