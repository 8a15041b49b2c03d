/* Which detector hears of which event. */
#include "watch.h"

#include "../model/batch.h"
#include "../model/regions.h"
#include "../model/state.h"
#include "../model/story.h"
#include "deadlock.h"
#include "handlers.h"
#include "holdings.h"
#include "job_end.h"
#include "lifetime.h"
#include "livelock.h"
#include "lock_order.h"
#include "misuse.h"
#include "names.h"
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
    endless_handlers = (struct endless_handlers){livelock_found, at_bound, job_end_judge};
    end_handler = holdings_orphan;
}

void watch_access(uintptr_t address, size_t size, unsigned kind)
{
    struct bytes bytes;
    checker_lock();
    if (lifetime_check(address, size, kind) && kind & WRITES)
        for_each_line (bytes, address, size)
            unwritten_mark(&bytes);
    if (self->exposure)
        handlers_check_access(address, size, kind);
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

void watch_init(const void *object, bool is_shareable)
{
    checker_lock();
    misuse_check_init(object);
    holdings_forget((uintptr_t)object, 1, object_gone);
    if (is_shareable)
        object_at(object)->is_shareable = true;
    checker_unlock();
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
    LOCKED(holdings_wait(wait), scene_wait(wait), deadlock_check());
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

void watch_abandoned(const void *lock)
{
    LOCKED(release(lock, false));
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

void watch_units(const void *semaphore, unsigned value)
{
    LOCKED(object_at(semaphore)->is_semaphore = true, object_at(semaphore)->units = value);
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
        stuck_check_after_idling(own_process);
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
    LOCKED(holdings_orphan(self));
}

void watch_exit(void)
{
    LOCKED(stuck_check_after_idling(own_process), stuck_note_those_left());
}

void watch_forked(const struct actor *child, uintptr_t tag)
{
    LOCKED(holdings_inherit(child, tag));
}

void watch_giving_up(void)
{
    LOCKED(stuck_check_after_idling(NULL));
}

void watch_made(const void *object, enum assumption if_left)
{
    LOCKED(job_end_expects(object, if_left));
}

void watch_removed(const void *object)
{
    LOCKED(job_end_forgets(object));
}

void watch_missing(const void *name)
{
    LOCKED(names_note_missing(name));
}

void watch_created_file(const void *name, bool was_there)
{
    LOCKED(names_check_creation(name, was_there));
}

/* While a handler runs, its thread waits for nothing. */
struct before_handler watch_handler(struct interruption_point point)
{
    struct before_handler before = {handlers_exchange(point), waiting_of(self)->wait};
    watch_wait_over();
    return before;
}

void watch_handler_over(struct before_handler before)
{
    handlers_exchange(before.outer);
    if (before.wait.kind)
        watch_wait(before.wait);
}

bool watch_is_in_handler(void)
{
    return handlers_is_inside();
}

void watch_library_lock(const void *lock, bool is_heaps)
{
    LOCKED(handlers_check_lock(lock, is_heaps));
}
