/* A model of the kernel's futexes and clock, put under the C library's mutex and condition
 * variable. Every atomic operation and futex call of theirs is a step, before which the calling
 * thread can be held. Only one thread runs at a time, and only when it is let. */
#pragma once

#include "futex_steps.h"
#include "spec_in_ring3.h"

enum { THREADS = 4, STEP_LIMIT = 3000 };

/* How far a thread is let run. The numbers before these are counts of steps. */
enum { UP_TO_A_WAIT = 4, UP_TO_A_WAKE, ALL_THE_WAY };

static struct puppet {
    const char *name;
    enum { RESTS, CAN_GO_ON, SLEEPS } state;
    il_handle turn;
    unsigned how_far, steps;

    /* While it sleeps. */
    const void *word;
    il_time deadline;
    unsigned since;
    int status;
} puppets[THREADS];

static _Thread_local struct puppet *me;
il_time model_now;

/* The specification judges each call. */
static void judge_sleep(const void *word, uint32_t expected, il_time deadline, uint32_t owner);
static void judge_call(const void *word, uint32_t count);
static void note_wait(const void *word, int status);

static void let_run(struct puppet *puppet, unsigned how_far)
{
    puppet->how_far = how_far;
    puppet->steps = 0;
    il_semaphore_up(puppet->turn);
    let_all_run();
}

/* For gdb's `il approach`. */
static __attribute__((noinline)) void spec_resumes(void)
{
    __asm__ volatile("");
}

static void hold(void)
{
    il_semaphore_down(me->turn);
    spec_resumes();
}

void model_step(enum model_step next)
{
    bool has_arrived = me->how_far < UP_TO_A_WAIT
                           ? me->steps > me->how_far
                           : me->steps > 0 && me->how_far + STEP_WAIT == next + UP_TO_A_WAIT;
    if (has_arrived)
        hold();
    expect(++me->steps < STEP_LIMIT, "%s spins: it neither sleeps nor returns", me->name);
}

static void end_sleep(struct puppet *puppet, int status)
{
    puppet->state = CAN_GO_ON;
    puppet->status = status;
}

static void pass_time(il_time until)
{
    model_now = until;
    for (struct puppet *each = puppets; each < puppets + THREADS; each++)
        if (each->state == SLEEPS && each->deadline <= model_now)
            end_sleep(each, IL_TIMED_OUT);
}

static struct puppet *first_sleeper(const void *word)
{
    struct puppet *first = NULL;
    for (struct puppet *each = puppets; each < puppets + THREADS; each++)
        if (each->state == SLEEPS && each->word == word && (!first || each->since < first->since))
            first = each;
    return first;
}

static unsigned arrivals;

static int sleep_if_unchanged(const void *word, uint32_t expected, il_time deadline, uint32_t owner)
{
    if (*(const uint32_t *)word != expected)
        return IL_CHANGED;
    judge_sleep(word, expected, deadline, owner);
    if (deadline <= model_now)
        return IL_TIMED_OUT;
    me->state = SLEEPS;
    me->word = word;
    me->deadline = deadline;
    me->since = ++arrivals;
    hold();
    return me->status;
}

int model_wait(const void *word, uint32_t expected, il_time deadline, uint32_t owner)
{
    model_step(STEP_WAIT);
    judge_call(word, 1);
    int status = sleep_if_unchanged(word, expected, deadline, owner);
    note_wait(word, status);
    return status;
}

int model_requeue(const void *word, uint32_t count, const void *target)
{
    model_step(STEP_WAKE);
    judge_call(word, count);
    uint32_t done = 0;
    for (struct puppet *first; done < count && (first = first_sleeper(word)); done++) {
        first->word = target;
        first->since = ++arrivals;
        if (!target)
            end_sleep(first, IL_OK);
    }
    return (int)done;
}
