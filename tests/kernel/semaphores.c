/* Semaphores, and through them the wait queue. */
#include <stdatomic.h>

#include "check.h"
#include "sync/inheritance.h"
#include "sync/semaphore.h"
#include "sync/wait_many.h"

static struct semaphore units;

static enum il_status down(deadline_t deadline)
{
    return GUARDED(semaphore_down(&units, deadline));
}

static void up(void)
{
    CHECK(GUARDED(semaphore_up(&units)) == IL_OK);
}

static void down_and_note(void *letter)
{
    note(down(IL_FOREVER) == IL_OK ? letter : "!");
}

TEST(semaphore_counts)
{
    semaphore_init(&units, "units", 2);
    CHECK(GUARDED(semaphore_try_down(&units)) && down(IL_NO_WAIT) == IL_OK);
    CHECK(!GUARDED(semaphore_try_down(&units)) && down(IL_NO_WAIT) == IL_TIMED_OUT);
    up();
    up();
    CHECK(units.value == 2);
    units.value = IL_SEMAPHORE_MAX;
    CHECK(GUARDED(semaphore_up(&units)) == IL_LIMIT && units.value == IL_SEMAPHORE_MAX);
}

TEST(semaphore_wakes_by_priority_then_arrival)
{
    semaphore_init(&units, "units", 0);
    spawn(HIGH, down_and_note, "d");
    spawn(HIGHER, down_and_note, "b");
    struct thread *promoted = spawn(HIGH, down_and_note, "a");
    spawn(HIGH, down_and_note, "e");
    GUARDED(thread_set_priority(promoted, HIGHEST));
    spawn(HIGHER, down_and_note, "c");
    up();
    CHECK(noted("a"));
    for (int i = 0; i < 4; i++)
        up();
    CHECK(noted("abcde") && units.value == 0);
    join_all();
}

TEST(semaphore_lets_nobody_overtake)
{
    semaphore_init(&units, "units", 0);
    spawn(HIGH, down_and_note, "a");
    guard_enter();
    semaphore_up(&units);
    CHECK(!semaphore_try_down(&units));
    guard_leave();
    CHECK(noted("a"));
    join_all();
}

static void down_with_patience(void *letter)
{
    note(down(clock_now() + 100 * IL_SECOND) == IL_OK ? letter : "!");
    CHECK(!current_thread()->timeout.is_pending);
}

TEST(semaphore_timeouts_leave_nothing_behind)
{
    semaphore_init(&units, "units", 0);
    deadline_t deadline = clock_now() + 2 * IL_MILLISECOND;
    CHECK(down(deadline) == IL_TIMED_OUT && clock_now() >= deadline);
    CHECK(wait_queue_is_empty(&units.queue));
    spawn(HIGH, down_with_patience, "a");
    up();
    up();
    CHECK(noted("a") && units.value == 1);
    join_all();
}

TEST(waits_can_be_interrupted_or_failed)
{
    semaphore_init(&units, "units", 0);
    struct thread *victim = spawn(HIGH, down_and_note, "a");
    spawn(HIGH, down_and_note, "b");
    spawn(HIGH, down_and_note, "c");
    spawn(HIGH, down_and_note, "d");
    GUARDED(thread_interrupt(victim));
    up();
    GUARDED(wait_queue_fail_all(&units.queue, IL_CLOSED));
    CHECK(noted("!b!!"));
    GUARDED(thread_interrupt(current_thread()));
    CHECK(down(IL_FOREVER) == IL_INTERRUPTED);
    CHECK(down(clock_now() + IL_MILLISECOND) == IL_TIMED_OUT);
    join_all();
}

static void use_as_lock(void *unused)
{
    (void)unused;
    for (int i = 0; i < 300; i++) {
        CHECK(down(IL_FOREVER) == IL_OK);
        critical_section();
        up();
    }
}

TEST(semaphore_excludes)
{
    semaphore_init(&units, "units", 1);
    long threads_run = run_everywhere(use_as_lock);
    CHECK(critical_count == 300 * threads_run && units.value == 1);
}

static atomic_long given, taken, timed_out;

static void give_or_take(void *index)
{
    for (il_time i = 0; i < 200 || ((uintptr_t)index > 0 && timed_out == 0); i++) {
        deadline_t soon = clock_now() + i % 50 * 4 * IL_MICROSECOND;
        if ((uintptr_t)index == 0) {
            GUARDED(thread_sleep_until(soon));
            up();
            given++;
        } else if (down(soon) == IL_OK) {
            taken++;
        } else {
            timed_out++;
        }
    }
}

TEST(semaphore_loses_no_unit_when_timeouts_race_wakeups)
{
    semaphore_init(&units, "units", 0);
    run_everywhere(give_or_take);
    CHECK(given == taken + units.value && wait_queue_is_empty(&units.queue));
}

static void down_briefly(void *deadline)
{
    note(down(*(deadline_t *)deadline) == IL_OK ? "w" : "t");
}

/* The deadline passes while the guard keeps the timer's epilogue waiting; then comes the wakeup. */
TEST(semaphore_wakeup_beats_a_timeout_that_is_due)
{
    semaphore_init(&units, "units", 0);
    bool was_waiting = false;
    for (il_time patience = IL_MILLISECOND; !was_waiting; patience *= 4) {
        deadline_t deadline = clock_now() + patience;
        const struct thread *waiter = spawn(HIGH, down_briefly, &deadline);
        guard_enter();
        was_waiting = waiter->state == IL_THREAD_BLOCKED;
        clock_delay(2 * patience);
        if (was_waiting)
            semaphore_up(&units);
        guard_leave();
        CHECK(!was_waiting || (waiter->wake_status == IL_OK && units.value == 0));
        join_all();
    }
}

static struct semaphore many[IL_WAIT_LIMIT];

static void wait_for_any_of_many(void *index)
{
    struct waiter waiters[IL_WAIT_LIMIT];
    for (size_t i = 0; i < IL_WAIT_LIMIT; i++)
        waiters[i].queue = &many[i].queue;
    CHECK(GUARDED(wait_any(waiters, IL_WAIT_LIMIT, IL_FOREVER, index)) == IL_OK);
}

TEST(a_thread_can_wait_in_very_many_queues)
{
    size_t index = 0;
    for (size_t i = 0; i < IL_WAIT_LIMIT; i++)
        semaphore_init(&many[i], "one of many", 0);
    spawn(HIGH, wait_for_any_of_many, &index);
    GUARDED(semaphore_up(&many[IL_WAIT_LIMIT - 1]));
    require(index == IL_WAIT_LIMIT - 1, "the last of %d queues does not wake", IL_WAIT_LIMIT);
    for (size_t i = 0; i < IL_WAIT_LIMIT; i++)
        require(wait_queue_is_empty(&many[i].queue), "the thread is still in queue %zu", i);
    join_all();
}
