/* The primitives that block, disturbed at every one of their instructions. */
#include "check.h"
#include "experiments/support/sweep.h"
#include "sync/mutex.h"
#include "sync/semaphore.h"

static void sweep(const struct sweep *sweep)
{
    CHECK(sweep_all(sweep) > 20);
}

/* ---- Semaphores and the wait queue ---- */

static struct semaphore units;
static enum il_status outcome;
static unsigned ups;

static void no_units(void)
{
    semaphore_init(&units, "units", 0);
    ups = 0;
}

static void down(void)
{
    outcome = GUARDED(semaphore_down(&units, clock_now() + 1000 * IL_SECOND));
    require(!current_thread()->timeout.is_pending, "the wait is over, and its timeout still set");
}

static void up(void)
{
    GUARDED((ups++, semaphore_up(&units)));
}

static void no_unit_is_lost(void)
{
    require((outcome == IL_OK) + units.value == ups,
            "after %u ups, down gave %d and the value is %u", ups, outcome, units.value);
    require(wait_queue_is_empty(&units.queue), "a thread that has gone on is still in the queue");
}

static void up_in_epilogue(struct gate *gate)
{
    (void)gate;
    ups++;
    semaphore_up(&units);
}

TEST(sweep_semaphore_up_from_an_interrupt)
{
    static struct gate gate = {.name = "device", .epilogue = up_in_epilogue};
    sweep(&(struct sweep){no_units, down, .interrupt = &gate, .check = no_unit_is_lost});
}

static void all_time_is_up(struct gate *gate)
{
    (void)gate;
    timeout_expire(IL_FOREVER - 1);
}

TEST(sweep_semaphore_timeout_against_up)
{
    static struct gate gate = {.name = "timer", .epilogue = all_time_is_up};
    sweep(&(struct sweep){no_units, down, up, .interrupt = &gate, .check = no_unit_is_lost});
}

TEST(sweep_semaphore_preempted)
{
    sweep(&(struct sweep){no_units, down, up, &sweep_preemption, .check = no_unit_is_lost});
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
static volatile bool inside;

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
    sweep(&(struct sweep){NULL, hold_across_a_yield, hold_across_a_yield,
                          .interrupt = &sweep_preemption});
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
