/* Events, and waiting for several things. */
#include "check.h"
#include "lib/bytes.h"
#include "sync/event.h"
#include "sync/mutex.h"
#include "sync/ownership.h"
#include "sync/semaphore.h"
#include "sync/wait_many.h"

static struct event event;
static struct semaphore units;
static struct mutex mutex;

static void set_up(unsigned event_flags)
{
    event_init(&event, "event", event_flags);
    semaphore_init(&units, "units", 0);
    mutex_init(&mutex, "mutex", 0);
}

static void await_event(void *letter)
{
    CHECK(GUARDED(event_wait(&event, IL_FOREVER)) == IL_OK);
    note(letter);
}

TEST(manual_event_lets_all_pass)
{
    set_up(IL_EVENT_MANUAL);
    spawn(HIGH, await_event, "b");
    spawn(HIGHER, await_event, "a");
    GUARDED(event_set(&event));
    await_event("c");
    GUARDED(event_reset(&event));
    CHECK(noted("abc") && !GUARDED(event_try_wait(&event)));
    join_all();
}

TEST(automatic_event_lets_one_pass)
{
    set_up(IL_EVENT_AUTOMATIC);
    spawn(HIGH, await_event, "b");
    spawn(HIGHER, await_event, "a");
    GUARDED(event_set(&event));
    CHECK(noted("a") && !event.is_set);
    for (int i = 0; i < 3; i++)
        GUARDED(event_set(&event));
    CHECK(noted("ab") && GUARDED(event_try_wait(&event)) && !GUARDED(event_try_wait(&event)));
    join_all();
}

TEST(waiters_whose_priorities_changed_are_moved_in_any_order)
{
    set_up(IL_EVENT_AUTOMATIC);
    spawn(HIGH, await_event, "c");
    struct thread *a = spawn(HIGH, await_event, "a"), *b = spawn(HIGH, await_event, "b");
    guard_enter();
    scheduler_set_priority(a, HIGHER);
    scheduler_set_priority(b, HIGHER);
    wait_queue_move(a->waiters, &event.queue);
    wait_queue_move(b->waiters, &event.queue);
    guard_leave();
    for (int i = 0; i < 3; i++)
        GUARDED(event_set(&event));
    CHECK(noted("abc"));
    join_all();
}

static void await_unit(void *unused)
{
    (void)unused;
    GUARDED(semaphore_down(&units, IL_FOREVER));
}

static void await_mutex(void *unused)
{
    (void)unused;
    GUARDED(mutex_lock(&mutex, IL_FOREVER));
}

/* Called with the guard held, after the wakeup. To follow a pointer in the rubbish is a fault. */
static void free_before_it_runs(const struct thread *woken, void *object, size_t size)
{
    enum { RUBBISH = 0x55 };
    require(woken->state == IL_THREAD_READY, "a woken thread ran before its waker left the guard");
    memset(object, RUBBISH, size);
    guard_leave();
    join_all();
    for (size_t i = 0; i < size; i++)
        require(((uint8_t *)object)[i] == RUBBISH,
                "a woken thread wrote to what it had waited for, which its waker has freed");
}

TEST(a_waker_may_free_the_semaphore)
{
    for (int is_closed = 0; is_closed <= 1; is_closed++) {
        set_up(0);
        const struct thread *waiter = spawn(HIGH, await_unit, NULL);
        guard_enter();
        if (is_closed)
            wait_queue_fail_all(&units.queue, IL_CLOSED);
        else
            semaphore_up(&units);
        free_before_it_runs(waiter, &units, sizeof units);
    }
}

TEST(a_closed_mutex_may_be_freed)
{
    set_up(0);
    CHECK(GUARDED(mutex_lock(&mutex, IL_FOREVER)) == IL_OK);
    const struct thread *waiter = spawn(HIGH, await_mutex, NULL);
    guard_enter();
    wait_queue_fail_all(&mutex.queue, IL_CLOSED);
    ownership_set(&mutex.queue, NULL);
    free_before_it_runs(waiter, &mutex, sizeof mutex);
}

static void await_any(void *unused)
{
    (void)unused;
    struct waiter waiters[] = {{.queue = &event.queue}, {.queue = &units.queue}};
    size_t index;
    CHECK(GUARDED(wait_any(waiters, 2, IL_FOREVER, &index)) == IL_OK);
    note(&"01"[index]);
}

TEST(wait_any_takes_exactly_one)
{
    set_up(IL_EVENT_AUTOMATIC);
    spawn(HIGH, await_any, NULL);
    guard_enter();
    semaphore_up(&units);
    event_set(&event);
    guard_leave();
    CHECK(noted("1") && units.value == 0 && event.is_set);
    GUARDED(semaphore_up(&units));
    await_any(NULL);
    CHECK(noted("10") && units.value == 1 && !event.is_set);
    join_all();
}

static void await_all(void *unused)
{
    (void)unused;
    struct waiter waiters[] = {
        {.queue = &event.queue}, {.queue = &units.queue}, {.queue = &mutex.queue}};
    CHECK(GUARDED(wait_all(waiters, 3, IL_FOREVER)) == IL_OK);
    CHECK(GUARDED(mutex_unlock(&mutex)) == IL_OK);
    note("a");
}

TEST(wait_all_takes_everything_or_nothing)
{
    set_up(IL_EVENT_AUTOMATIC);
    GUARDED(mutex_lock(&mutex, IL_FOREVER));
    spawn(HIGH, await_all, NULL);
    CHECK(current_thread()->priority == HIGH);
    GUARDED(semaphore_up(&units));
    GUARDED(mutex_unlock(&mutex));
    CHECK(noted("") && units.value == 1 && !mutex.queue.owner);
    GUARDED(event_set(&event));
    CHECK(noted("a") && units.value == 0 && !event.is_set);
    join_all();
}
