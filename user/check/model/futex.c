#include "futex.h"

#include "choose.h"
#include "clock.h"
#include "order.h"
#include "progress.h"
#include "signals.h"
#include "story.h"
#include "waiting.h"

struct waiter {
    const void *word, *spurious_word; /* their places */
    uint32_t arrival;
    bool is_robust;
};
PER_ACTOR(struct waiter, waiter_of)

static uint32_t arrivals;

static bool waits_on(const struct actor *actor, const void *word)
{
    return actor->state == WAITING && word && waiter_of(actor)->word == PLACE(word);
}

static void enqueue(const struct actor *actor, const void *word)
{
    waiter_of(actor)->word = PLACE(word);
    waiter_of(actor)->arrival = ++arrivals;
}

uint32_t futex_waiters(const void *word)
{
    uint32_t count = 0;
    for_each_actor (actor)
        count += waits_on(actor, word);
    return count;
}

/* In order of arrival, from 0. */
static struct actor *nth_waiter(const void *word, uint32_t nth)
{
    struct actor *found = NULL;
    for (uint32_t i = 0, after = 0; i <= nth; i++) {
        found = NULL;
        for_each_actor (actor)
            if (waits_on(actor, word) && waiter_of(actor)->arrival > after &&
                (!found || waiter_of(actor)->arrival < waiter_of(found)->arrival))
                found = actor;
        after = found ? waiter_of(found)->arrival : after;
    }
    return found;
}

/* In a job, the library knows threads by their numbers. */
static bool lives(uint32_t thread)
{
    for_each_actor (actor)
        if (actor->number == thread && actor->state != ENDED)
            return true;
    return false;
}

int futex_wait(const void *word, uint32_t expected, il_time deadline, uint32_t owner)
{
    waiter_of(self)->is_robust = owner & IL_FUTEX_ROBUST && own_process;
    if (waiter_of(self)->is_robust && !lives(owner & IL_THREAD_ID_MASK))
        return IL_OWNER_DIED;
    int status = REAL(il_futex_wait)(word, expected, IL_NO_WAIT, 0);
    if (status != IL_TIMED_OUT || deadline <= now)
        return status;
    enqueue(self, word);
    status = wait_until(deadline);
    word = waiter_of(self)->word;
    waiter_of(self)->word = NULL;
    signals_arrive();
    return scheduled ? status
                     : REAL(il_futex_wait)(word, *(const uint32_t *)word, IL_FOREVER, owner);
}

/* Under --model c11: the way through the kernel lets the woken see all that the waker has seen. */
static void wake(struct actor *waiter)
{
    if (rules->model == C11) {
        clock_join_views(clock_of(waiter), clock_of(self));
        clock_tick(self);
    }
    expire(waiter);
}

int futex_wake(const void *word, uint32_t count)
{
    uint32_t waiting = futex_waiters(word);
    if (waiting > 0 && count > 0)
        progress_change();
    if (count >= waiting) {
        for_each_actor (actor)
            if (waits_on(actor, word))
                wake(actor);
        return (int)waiting;
    }
    for (uint32_t i = 0; i < count; i++)
        wake(nth_waiter(word, choose_way(LIBERTY_other_waiter, waiting - i)));
    return (int)count;
}

void futex_wake_robust(void)
{
    for_each_actor (actor)
        if (actor->state == WAITING && waiter_of(actor)->word && waiter_of(actor)->is_robust)
            expire(actor);
}

int futex_requeue(const void *word, uint32_t count, const void *target)
{
    uint32_t waiting = futex_waiters(word), moved = count < waiting ? count : waiting;
    if (waiting > 0 && target == word)
        return IL_INVALID;
    for (uint32_t i = 0; i < moved; i++)
        enqueue(nth_waiter(word, 0), target);
    return (int)moved;
}

void futex_let_leave(const void *word)
{
    for_each_actor (actor)
        if (scheduled && actor->state == READY && waiter_of(actor)->word == PLACE(word))
            actor->next.gate = NULL;
}

void futex_allow_spurious(const void *word)
{
    waiter_of(self)->spurious_word = PLACE(word);
}

/* A condition's waiter needs its mutex next, so until that is free nobody could tell. */
bool may_wake_spuriously(const struct actor *actor)
{
    return waits_on(actor, waiter_of(actor)->spurious_word) && gate_is_open(&actor->next);
}

const void *futex_word_of(const struct actor *actor)
{
    return waiter_of(actor)->word;
}

uint32_t futex_place(const struct actor *waiter)
{
    uint32_t place = 0;
    for_each_actor (actor)
        place += waits_on(actor, waiter_of(waiter)->word) &&
                 waiter_of(actor)->arrival < waiter_of(waiter)->arrival;
    return place;
}
