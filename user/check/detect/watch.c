/* Which detector hears of which event. */
#include "watch.h"

#include "../model/batch.h"
#include "../model/regions.h"
#include "../model/state.h"
#include "../model/story.h"
#include "deadlock.h"
#include "holdings.h"
#include "lifetime.h"
#include "livelock.h"
#include "lock_order.h"
#include "misuse.h"
#include "race.h"
#include "scene.h"
#include "stuck.h"
#include "unwritten.h"

#define LOCKED(...)                                                                                \
    do {                                                                                           \
        checker_lock();                                                                            \
        __VA_ARGS__;                                                                               \
        checker_unlock();                                                                          \
    } while (0)

static bool checks_order;

static void at_bound(uint32_t endgame_step)
{
    stuck_check_since(endgame_step);
    livelock_at_bound(endgame_step);
}

/* Each access of a batch has stayed within its object, so that is looked up once. */
static void at_batch(const struct bytes *bytes, unsigned kind, uintptr_t address)
{
    if (kind & WRITES && region_at(address))
        unwritten_mark(bytes);
}

void watch_begin(bool checks_lock_order)
{
    checks_order = checks_lock_order;
    batch_handler = at_batch;
    conflict_handler = race_judge;
    story_handler = scene_tell;
    endless_handlers = (struct endless_handlers){livelock_found, at_bound};
}

void watch_access(uintptr_t address, size_t size, unsigned kind)
{
    struct bytes bytes;
    checker_lock();
    if (lifetime_check(address, size, kind) && kind & WRITES)
        for_each_line (bytes, address, size)
            unwritten_mark(&bytes);
    checker_unlock();
}

static void object_gone(uint32_t serial)
{
    lock_order_forget(serial);
    stuck_forget(serial);
    misuse_forget(serial);
}

void watch_memory_gone(uintptr_t address, size_t size)
{
    LOCKED(unwritten_reset(address, size), holdings_forget(address, size, object_gone));
}

bool watch_free(const void *memory)
{
    bool may;
    LOCKED(may = lifetime_check_free(memory));
    return may;
}

void watch_init(const void *object)
{
    LOCKED(misuse_check_init(object), holdings_forget((uintptr_t)object, 1, object_gone));
}

void watch_use(const void *object, enum il_lock_kind kind)
{
    LOCKED(misuse_check_use(object, kind));
}

void watch_destroy(void *object, bool had_waiters)
{
    LOCKED(misuse_check_destroy(object, had_waiters),
           holdings_forget((uintptr_t)object, 1, object_gone));
}

void watch_wait(struct wait wait)
{
    LOCKED(holdings_wait(wait), deadlock_check());
}

void watch_wait_over(void)
{
    LOCKED(holdings_wait((struct wait){0}));
}

void watch_taken(const void *lock, bool is_shared, bool could_wait)
{
    checker_lock();
    if (checks_order && could_wait)
        lock_order_add(object_at(lock), is_shared);
    holdings_take(lock, is_shared);
    scene_take(lock, is_shared);
    checker_unlock();
}

static void release(const void *lock, bool is_checked)
{
    if (holdings_release(lock, is_checked))
        scene_release(lock);
}

void watch_release(const void *lock, bool is_checked)
{
    LOCKED(misuse_check_release(lock, is_checked), release(lock, is_checked));
}

void watch_release_to_wait(const void *condition, const void *mutex, bool is_checked)
{
    LOCKED(misuse_check_wait(condition, mutex, is_checked), release(mutex, is_checked));
}

void watch_semaphore(const void *semaphore, unsigned value)
{
    checker_lock();
    struct object *object = object_at(semaphore);
    object->is_semaphore = true;
    object->units = value;
    stuck_note_semaphore(object, value);
    checker_unlock();
}

void watch_down(const void *semaphore)
{
    checker_lock();
    struct object *object = object_at(semaphore);
    object->units--;
    if (stuck_note_down(object))
        scene_take(semaphore, false);
    checker_unlock();
}

void watch_up(const void *semaphore)
{
    checker_lock();
    struct object *object = object_at(semaphore);
    object->is_semaphore = true; /* one of all zeros has not been initialized */
    object->units++;
    stuck_note_up(object);
    scene_release(semaphore);
    checker_unlock();
}

void watch_created(const struct thread_id *thread, bool is_detached)
{
    LOCKED(misuse_note_thread(thread, is_detached));
}

bool watch_thread_use(const struct thread_id *thread, enum thread_use use)
{
    checker_lock();
    bool may = misuse_check_thread(thread, use);
    if (may && use == TO_CANCEL)
        stuck_check_after_idling();
    checker_unlock();
    return may;
}

void watch_join_over(const struct thread_id *thread, bool has_joined)
{
    LOCKED(misuse_note_join(thread, has_joined));
}

void watch_idled(void)
{
    LOCKED(stuck_note_idled());
}

void watch_thread_end(void)
{
    LOCKED(holdings_orphan());
}

void watch_exit(void)
{
    LOCKED(stuck_check_after_idling(), stuck_note_those_left());
}
