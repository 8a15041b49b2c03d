/* Each way in which a wait can end, for each call that waits. Here the clock is the real one, which
 * never reaches the deadlines of spec_waiting.c. */
#include "spec_in_kernel.h"
#include "sync/mutex.h"
#include "sync/ownership.h"
#include "sync/semaphore.h"

static const enum il_status endings[] = {IL_OK, IL_TIMED_OUT, IL_INTERRUPTED, IL_CLOSED};

static enum call { WAIT_SEVERAL, DOWN, LOCK } call;
static const char *const call_names[] = {"wait_queue_wait_several", "semaphore_down", "mutex_lock"};

static struct wait_queue pair[2];
static struct semaphore semaphore;
static struct mutex mutex;

static enum il_status result;
static il_time returned_at;
static bool is_still_interrupted;

static enum il_status make_call(deadline_t deadline)
{
    struct waiter waiters[] = {{.queue = &pair[0]}, {.queue = &pair[1]}};
    if (call == WAIT_SEVERAL)
        return wait_queue_wait_several(waiters, 2, deadline);
    return call == DOWN ? semaphore_down(&semaphore, deadline) : mutex_lock(&mutex, deadline);
}

static void wait_until(void *deadline)
{
    result = GUARDED(make_call(*(deadline_t *)deadline));
    returned_at = clock_now();
    is_still_interrupted = current_thread()->interrupted;
}

static void set_up(void)
{
    guard_enter();
    if (mutex.queue.owner)
        ownership_set(&mutex.queue, NULL);
    wait_queue_init(&pair[0], WAIT_FUTEX, "first");
    wait_queue_init(&pair[1], WAIT_FUTEX, "second");
    semaphore_init(&semaphore, "semaphore", 0);
    mutex_init(&mutex, "mutex", IL_MUTEX_NO_INHERITANCE);
    ownership_set(&mutex.queue, current_thread());
    guard_leave();
}

static struct thread *start_waiter(deadline_t *deadline)
{
    set_up();
    return spawn(HIGH, wait_until, deadline);
}

static void end_wait(struct wait_queue *through, enum il_status status)
{
    if (status != IL_OK)
        wait_queue_fail_all(through, status);
    else if (through == &mutex.queue)
        mutex_unlock(&mutex);
    else
        wait_queue_wake_one(through);
}

/* Between its wakeup and its next run, the thread's deadline passes, and it may be interrupted.
 * False if the deadline came even before the wakeup. */
static bool wake_and_hold_up(enum il_status status, bool interrupts, il_time patience)
{
    deadline_t deadline = clock_now() + patience;
    struct thread *waiter = start_waiter(&deadline);
    guard_enter();
    bool was_waiting = waiter->state == IL_THREAD_BLOCKED;
    if (was_waiting) {
        end_wait(waiter->waiters->queue, status);
        if (interrupts)
            thread_interrupt(waiter);
        clock_delay(2 * patience);
    }
    guard_leave();
    join_all();
    return was_waiting;
}

static void keeps_its_status(enum call of)
{
    call = of;
    for (size_t i = 0; i < 2 * COUNT(endings); i++) {
        enum il_status status = endings[i / 2];
        bool interrupts = i % 2;
        for (il_time patience = 100 * IL_MICROSECOND;
             !wake_and_hold_up(status, interrupts, patience);)
            patience *= 4;
        require(result == status,
                "a thread was woken with %s and ran after its deadline, and its %s gave %s",
                status_name(status), call_names[call], status_name(result));
        require(is_still_interrupted == interrupts,
                "a thread was woken in %s with %s and then %s, but its `interrupted` is %d",
                call_names[call], status_name(status), interrupts ? "interrupted" : "left alone",
                is_still_interrupted);
    }
}

static void wait_briefly(void *patience)
{
    deadline_t deadline = clock_now() + *(il_time *)patience;
    wait_until(&deadline);
    require(result == IL_TIMED_OUT && returned_at >= deadline,
            "with a deadline %lu ns ahead, %s gave %s after %ld ns", *(il_time *)patience,
            call_names[call], status_name(result),
            (long)(returned_at - deadline + *(il_time *)patience));
}

static void keeps_its_deadline(enum call of)
{
    call = of;
    for (il_time patience = 1; patience < IL_MILLISECOND; patience *= 3) {
        set_up();
        spawn(HIGH, wait_briefly, &patience);
        join_all();
    }
    deadline_t far_off = IL_FOREVER - 1;
    struct thread *waiter = start_waiter(&far_off);
    require(waiter->state == IL_THREAD_BLOCKED, "with the deadline IL_FOREVER - 1, %s gave %s",
            call_names[call], status_name(result));
    GUARDED(thread_interrupt(waiter));
    join_all();
}

TEST(what_comes_after_a_wakeup_does_not_change_its_status)
{
    keeps_its_status(WAIT_SEVERAL);
    keeps_its_status(DOWN);
}

TEST(a_wait_lasts_until_its_deadline_however_near_or_far)
{
    keeps_its_deadline(DOWN);
}

TEST(mutex_lock_goes_by_how_its_wait_ended)
{
    keeps_its_status(LOCK);
    keeps_its_deadline(LOCK);
}

/* Unlike a mutex, the queue keeps its owner, so only thread_wake can take the loan back. */
static void take_a_loan_back(struct wait_queue *owned, struct wait_queue *through,
                             enum il_status status)
{
    deadline_t never = IL_FOREVER;
    start_waiter(&never);
    guard_enter();
    owned->inherits = true;
    ownership_set(owned, current_thread());
    CHECK(current_thread()->priority == HIGH);
    end_wait(through, status);
    require(
        current_thread()->priority == NORMAL,
        "a thread was woken with %s through its %s queue, and the owner of its %s keeps the loan",
        status_name(status), through->name, owned->name);
    ownership_set(owned, NULL);
    guard_leave();
    join_all();
}

TEST(every_end_of_a_wait_takes_its_loans_back)
{
    for (size_t i = 0; i < COUNT(endings); i++)
        for (int owned = 0; owned < 2; owned++)
            for (int through = 0; through < 2; through++)
                take_a_loan_back(&pair[owned], &pair[through], endings[i]);
}

static bool cycle_was_seen;

static void note_cycle(struct thread *member)
{
    cycle_was_seen = true;
    (void)member;
}

static void wait_for_myself(void *unused)
{
    (void)unused;
    GUARDED(ownership_set(&pair[0], current_thread()));
    GUARDED(wait_queue_wait(&pair[0], IL_FOREVER));
}

TEST(a_wait_in_ones_own_queue_is_a_deadlock)
{
    ownership_cycle_handler = note_cycle;
    set_up();
    spawn(HIGH, wait_for_myself, NULL);
    require(cycle_was_seen, "ownership_waiter_came is not called for a queue that the waiter owns");
}
