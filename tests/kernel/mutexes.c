/* Mutexes and priority inheritance. */
#include <stdatomic.h>

#include "check.h"
#include "sync/inheritance.h"
#include "sync/mutex.h"
#include "sync/ownership.h"

static struct mutex first, second;

static enum il_status lock(struct mutex *mutex, deadline_t deadline)
{
    return GUARDED(mutex_lock(mutex, deadline));
}

static enum il_status unlock(struct mutex *mutex)
{
    return GUARDED(mutex_unlock(mutex));
}

static void begin_holding_first(unsigned flags)
{
    mutex_init(&first, "first", flags);
    mutex_init(&second, "second", 0);
    CHECK(lock(&first, IL_FOREVER) == IL_OK);
}

static int my_priority(void)
{
    return current_thread()->priority;
}

static void pass_through(void *mutex)
{
    if (lock(mutex, IL_FOREVER) == IL_OK)
        CHECK(unlock(mutex) == IL_OK);
}

static void lock_and_note(void *letter)
{
    CHECK(lock(&first, IL_FOREVER) == IL_OK);
    note(letter);
    CHECK(unlock(&first) == IL_OK);
}

static void meddle(void *unused)
{
    (void)unused;
    CHECK(unlock(&first) == IL_NOT_OWNER && lock(&first, IL_NO_WAIT) == IL_TIMED_OUT);
}

TEST(mutex_checks_its_owner)
{
    begin_holding_first(0);
    CHECK(lock(&first, IL_FOREVER) == IL_ALREADY_OWNER);
    spawn(HIGH, meddle, NULL);
    join_all();
    CHECK(unlock(&first) == IL_OK);
    CHECK(unlock(&first) == IL_NOT_OWNER);
}

TEST(mutex_can_be_recursive)
{
    begin_holding_first(IL_MUTEX_RECURSIVE);
    CHECK(lock(&first, IL_FOREVER) == IL_OK);
    spawn(HIGH, lock_and_note, "a");
    CHECK(unlock(&first) == IL_OK && noted(""));
    CHECK(unlock(&first) == IL_OK && noted("a"));
    join_all();
}

TEST(mutex_is_handed_over_by_priority_then_arrival)
{
    begin_holding_first(IL_MUTEX_NO_INHERITANCE);
    spawn(HIGH, lock_and_note, "b");
    spawn(HIGH, lock_and_note, "c");
    spawn(HIGHER, lock_and_note, "a");
    CHECK(my_priority() == NORMAL);
    guard_enter();
    mutex_unlock(&first);
    CHECK(mutex_lock(&first, IL_NO_WAIT) == IL_TIMED_OUT);
    guard_leave();
    CHECK(noted("abc"));
    join_all();
}

TEST(mutex_lends_priority_until_each_unlock)
{
    begin_holding_first(0);
    CHECK(lock(&second, IL_FOREVER) == IL_OK);
    spawn(HIGH, pass_through, &first);
    CHECK(my_priority() == HIGH);
    spawn(HIGHER, pass_through, &second);
    GUARDED(thread_set_priority(current_thread(), LOW));
    CHECK(my_priority() == HIGHER);
    CHECK(unlock(&second) == IL_OK && my_priority() == HIGH);
    CHECK(unlock(&first) == IL_OK && my_priority() == LOW);
    join_all();
}

TEST(mutex_passes_the_loan_on_with_the_lock)
{
    begin_holding_first(0);
    spawn(HIGH, lock_and_note, "b");
    spawn(HIGHER, lock_and_note, "a");
    guard_enter();
    mutex_unlock(&first);
    CHECK(my_priority() == NORMAL);
    guard_leave();
    join_all();
    CHECK(noted("ab"));
}

static void hold_second_and_want_first(void *unused)
{
    (void)unused;
    CHECK(lock(&second, IL_FOREVER) == IL_OK);
    lock_and_note("m");
    CHECK(unlock(&second) == IL_OK);
}

TEST(mutex_lends_priority_through_a_chain)
{
    begin_holding_first(0);
    const struct thread *middle = spawn(HIGH, hold_second_and_want_first, NULL);
    spawn(HIGHER, lock_and_note, "x");
    struct thread *top = spawn(HIGHEST, pass_through, &second);
    CHECK(my_priority() == HIGHEST && middle->priority == HIGHEST);
    CHECK(wait_queue_first(&first.queue)->thread == middle);
    GUARDED(thread_interrupt(top));
    CHECK(my_priority() == HIGHER && middle->priority == HIGH);
    CHECK(unlock(&first) == IL_OK && my_priority() == NORMAL && noted("xm"));
    join_all();
}

static void give_up_on_second(void *unused)
{
    (void)unused;
    CHECK(lock(&second, clock_now() + 5 * IL_MILLISECOND) == IL_TIMED_OUT);
}

TEST(mutex_takes_the_loan_back_on_a_timeout)
{
    begin_holding_first(0);
    const struct thread *middle = spawn(HIGH, hold_second_and_want_first, NULL);
    await_state(spawn(HIGHEST, give_up_on_second, NULL), IL_THREAD_ENDED);
    CHECK(my_priority() == HIGH && middle->priority == HIGH);
    CHECK(unlock(&first) == IL_OK);
    join_all();
}

static void refuse_cycle(struct thread *member)
{
    (void)member;
    panic("a wait that will time out was taken for a deadlock");
}

TEST(mutex_cycle_with_a_timeout_is_no_deadlock)
{
    ownership_cycle_handler = refuse_cycle;
    begin_holding_first(0);
    spawn(HIGH, hold_second_and_want_first, NULL);
    give_up_on_second(NULL);
    CHECK(unlock(&first) == IL_OK);
    join_all();
}

static void die_holding_second(void *unused)
{
    (void)unused;
    CHECK(lock(&second, IL_FOREVER) == IL_OK);
}

TEST(mutex_tells_the_next_owner_of_a_death)
{
    begin_holding_first(0);
    spawn(HIGH, die_holding_second, NULL);
    join_all();
    CHECK(lock(&second, IL_FOREVER) == IL_OWNER_DIED && unlock(&second) == IL_OK);
    CHECK(lock(&second, IL_FOREVER) == IL_OK);
}

static atomic_long entered;

static void contend(void *index)
{
    GUARDED(thread_set_priority(current_thread(), NORMAL + (int)((uintptr_t)index % 3)));
    for (il_time i = 0; i < 300; i++) {
        if (lock(&first, i % 2 ? IL_FOREVER : clock_now() + i * 300) != IL_OK)
            continue;
        critical_section();
        if (i % 8 == 1)
            GUARDED(thread_sleep_until(clock_now() + 40 * IL_MICROSECOND));
        entered++;
        CHECK(unlock(&first) == IL_OK);
        CHECK(my_priority() == current_thread()->base_priority);
    }
}

TEST(mutex_excludes_while_timeouts_race_unlocks)
{
    mutex_init(&first, "first", 0);
    long threads_run = run_everywhere(contend);
    CHECK(critical_count == entered && entered >= 150 * threads_run && !first.queue.owner);
}

/* ---- What spec_waiting.c lacks: other queues with owners, and threads that are running ---- */

static struct wait_queue near, far;

static void own_far_and_wait_near(void *unused)
{
    (void)unused;
    GUARDED(ownership_set(&far, current_thread()));
    GUARDED(wait_queue_wait(&near, IL_FOREVER));
    GUARDED(ownership_set(&far, NULL));
}

static void wait_far(void *unused)
{
    (void)unused;
    GUARDED(wait_queue_wait(&far, IL_FOREVER));
}

static void expect_priority(int expected, const char *when)
{
    require(my_priority() == expected,
            "a futex's queue has `inherits` set, and %s its owner's priority is %d, expected %d",
            when, my_priority(), expected);
}

TEST(a_futex_lends_priority_as_a_mutex_does)
{
    wait_queue_init(&near, WAIT_FUTEX, "near");
    wait_queue_init(&far, WAIT_FUTEX, "far");
    near.inherits = far.inherits = true;
    GUARDED(ownership_set(&near, current_thread()));
    struct thread *middle = spawn(HIGH, own_far_and_wait_near, NULL);
    expect_priority(HIGH, "with a waiter");
    struct thread *top = spawn(HIGHEST, wait_far, NULL);
    expect_priority(HIGHEST, "with a waiter that has itself inherited");
    GUARDED(thread_interrupt(top));
    expect_priority(HIGH, "after that waiter has lost its loan");
    GUARDED(thread_interrupt(middle));
    expect_priority(NORMAL, "with no waiter left");
    join_all();
}

static void keep_running(void *unused)
{
    (void)unused;
    for (;;)
        cpu_pause();
}

static void lower(struct thread *thread, const char *where)
{
    guard_enter();
    this_cpu->reschedule = false;
    thread_set_priority(thread, LOW);
    require(this_cpu->reschedule,
            "the priority of a thread that runs on %s CPU fell, and the scheduler was not told: "
            "use scheduler_set_priority",
            where);
    guard_leave();
}

TEST(the_scheduler_hears_when_a_running_thread_falls)
{
    if (cpu_count > 1) {
        struct thread *other = spawn_on(1U << 1, NORMAL, keep_running, NULL);
        await_state(other, IL_THREAD_RUNNING);
        lower(other, "another");
    }
    lower(current_thread(), "this");
}

/* ---- More links than spec_waiting.c has threads ---- */

enum { LINKS = 104 }; /* the handout allows recursion, so they must fit on a stack */

static struct mutex links[LINKS];

static void hold_one_link_and_want_the_last(void *link)
{
    CHECK(lock(link, IL_FOREVER) == IL_OK);
    pass_through((struct mutex *)link - 1);
    CHECK(unlock(link) == IL_OK);
}

TEST(mutex_lends_priority_through_a_long_chain)
{
    static struct kernel_thread chain[LINKS];
    for (int i = 0; i < LINKS; i++)
        mutex_init(&links[i], "link", 0);
    CHECK(lock(&links[0], IL_FOREVER) == IL_OK);
    for (int i = 1; i < LINKS; i++) {
        start_thread(&chain[i], "link", HIGHER, 1, hold_one_link_and_want_the_last, &links[i]);
        GUARDED(thread_set_priority(&chain[i].thread, HIGH));
    }
    struct thread *top = spawn(HIGHEST, pass_through, &links[LINKS - 1]);
    require(my_priority() == HIGHEST, "a loan does not get through a chain of %d owners", LINKS);
    GUARDED(thread_interrupt(top));
    require(my_priority() == HIGH, "a loan is not taken back through a chain of %d owners", LINKS);
}

TEST(mutex_can_be_locked_again_very_often)
{
    enum { TIMES = 70000 };
    begin_holding_first(IL_MUTEX_RECURSIVE | IL_MUTEX_NO_INHERITANCE);
    guard_enter();
    for (int i = 0; i < TIMES; i++)
        require(mutex_lock(&first, IL_FOREVER) == IL_OK, "further lock number %d fails", i + 1);
    for (int i = 0; i <= TIMES; i++)
        require(mutex_unlock(&first) == IL_OK, "unlock number %d of %d fails", i + 1, TIMES + 1);
    require(!first.queue.owner, "as many unlocks as locks leave the mutex taken");
    guard_leave();
}
