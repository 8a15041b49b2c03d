#include "stuck.h"

#include "../base/tell.h"
#include "../model/state.h"
#include "../model/story.h"
#include "deadlock.h"

struct binary {
    struct entry entry;
    struct hold hold; /* its `thread` is 0 while the semaphore is free */
    bool was_given_back;
};

/* A thread counts as stuck if it has been blocked since before both of these. */
struct since {
    uint32_t moment, step;
    const struct process *process; /* only its threads count, unless this is NULL */
};

PER_ACTOR(uint32_t, idled_at)

static struct table binaries;

void stuck_note_semaphore(const struct object *semaphore, unsigned value)
{
    if (value == 1)
        table_get(&binaries, semaphore->serial, sizeof(struct binary));
}

bool stuck_note_down(const struct object *semaphore)
{
    struct binary *binary = table_find(&binaries, semaphore->serial);
    if (binary)
        binary->hold =
            (struct hold){.actor = self, .thread = self->number, .site = self->next.site};
    return binary != NULL;
}

void stuck_note_up(const struct object *semaphore)
{
    struct binary *binary = table_find(&binaries, semaphore->serial);
    if (binary && binary->hold.thread == self->number)
        *binary = (struct binary){binary->entry, .was_given_back = true};
    else
        stuck_forget(semaphore->serial);
}

void stuck_forget(uint32_t serial)
{
    struct binary *binary = table_find(&binaries, serial);
    if (binary)
        table_remove(&binaries, binary);
}

void stuck_note_idled(void)
{
    *idled_at(self) = next_moment();
}

static bool is_blocked_since(const struct actor *actor, struct since since)
{
    const struct waiting *waiting = waiting_of(actor);
    return waiting->wait.kind && !waiting->wait.is_timed && waiting->moment < since.moment &&
           actor->last_step <= since.step && is_blocked(actor);
}

/* A thread that waits for its own unit may just be a producer whose buffer has one slot. */
static const struct hold *hold_on_semaphore(const struct actor *waiter, const void *semaphore)
{
    struct binary *binary = table_find(&binaries, object_at(semaphore)->serial);
    if (!binary || !binary->hold.thread)
        return NULL;
    const struct actor *taker = binary->hold.actor;
    if (taker && (taker->is_gone || taker->number != binary->hold.thread))
        taker = binary->hold.actor = NULL;
    bool has_only_taken = !taker || waiting_of(taker)->wait.object == semaphore || taker == waiter;
    return has_only_taken && !binary->was_given_back ? NULL : &binary->hold;
}

/* The lock that the thread is waiting behind, or NULL. */
static const void *lock_before(const struct actor *waiter, const struct hold **hold)
{
    const struct wait *wait = &waiting_of(waiter)->wait;
    bool is_signalled = wait->kind == FOR_SIGNAL && scheduled && waiter->state == READY;
    const void *lock = is_signalled ? wait->mutex : wait->object;
    *hold = wait->kind == FOR_UNIT ? hold_on_semaphore(waiter, lock) : holds_on(lock);
    return wait->kind && *hold ? lock : NULL;
}

/* Equal workers may queue at a lock whose holder waits for the next job on behalf of them all. */
static bool only_queues(const struct actor *waiter, const void *lock, const struct hold *hold)
{
    const struct hold *next;
    return hold->actor->function == waiter->function && hold->site == waiting_of(waiter)->site &&
           waiting_of(hold->actor)->wait.object != lock && !lock_before(hold->actor, &next);
}

static bool counts(const struct actor *actor, const struct process *process)
{
    return !actor->is_device && (!process || actor->process == process);
}

static bool tell_if_stuck(const struct actor *waiter, struct since since)
{
    const struct hold *hold;
    const void *lock = is_blocked_since(waiter, since) ? lock_before(waiter, &hold) : NULL;
    if (!lock || (hold->actor ? !is_blocked_since(hold->actor, since)
                              : hold->ended_at_moment >= since.moment))
        return false;
    if (hold->actor && only_queues(waiter, lock, hold))
        return false;
    tell_link(waiter, (uintptr_t)lock, hold->thread, hold->site);
    if (hold->actor)
        tell_link(hold->actor, (uintptr_t)waiting_of(hold->actor)->wait.object, 0, 0);
    return true;
}

static void check(struct since since)
{
    bool found = false;
    for_each_actor (actor)
        found |= !is_version_1() && counts(actor, since.process) && tell_if_stuck(actor, since);
    if (!found)
        return;
    story_flush();
    if (is_live)
        tell("deadlock what=stuck");
    conclude(DEADLOCK);
}

void stuck_check_after_idling(const struct process *process)
{
    for_each_actor (actor)
        if (actor != self && actor->state != ENDED && !is_blocked(actor) &&
            (!own_process || counts(actor, process)))
            return;
    check((struct since){*idled_at(self), UINT32_MAX, process});
}

void stuck_check_since(uint32_t step)
{
    check((struct since){UINT32_MAX, step, NULL});
}

void stuck_note_those_left(void)
{
    for_each_actor (actor) {
        if (actor == self || actor->state == ENDED || !counts(actor, own_process))
            continue;
        const struct hold *hold;
        if (!is_first_thread(actor))
            assume(ASSUMES_threads_left, actor->function + 1);
        if (is_blocked(actor) && lock_before(actor, &hold) && hold->actor != self &&
            (!hold->actor || is_blocked(hold->actor)))
            assume(ASSUMES_left_behind_lock, waiting_of(actor)->site);
    }
}
