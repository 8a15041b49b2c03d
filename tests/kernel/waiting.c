/* Events, and waiting for several things. */
#include "check.h"
#include "sync/event.h"
#include "sync/mutex.h"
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
