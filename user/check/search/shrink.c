/* Shrinking a failing schedule: drop liberties, drop turns or join them, for as long as it fails in
 * the same way. A turn says how far its thread gets, not how many steps it takes, so what a dropped
 * turn did is done in that thread's next one. */
#include "shrink.h"

#include <string.h>

#include "../base/tell.h"
#include "subject.h"

/* In work and not in time, so that the token does not depend on the host. */
enum { BUDGET = 8000000, TO_TRIM = BUDGET / 4, WORK_OF_A_START = 1500 };

static struct plan *best;
static struct outcome failure;
static uint64_t best_complexity;
static long budget;

static bool fails_alike(void)
{
    subject_run(FOLLOW_PLAN);
    budget -= WORK_OF_A_START * (rules->is_job ? 2L * outcome->threads : 1) + outcome->work +
              outcome->lone_work;
    return outcome->verdict == failure.verdict && outcome->status == failure.status;
}

static uint64_t complexity(void)
{
    return (uint64_t)shared->taken.pick_count << 54 | (uint64_t)outcome->preemptions << 27 |
           outcome->switches;
}

static struct plan *fresh_copy(void)
{
    plan_copy(&shared->plan, best);
    return &shared->plan;
}

/* Runs the plan, and keeps it if it is simpler. */
static bool attempt(void)
{
    if (budget < 0 || !fails_alike() || complexity() >= best_complexity)
        return false;
    best_complexity = complexity();
    plan_from_last_run();
    plan_copy(best, &shared->plan);
    return true;
}

static bool drop_pick(uint32_t index)
{
    struct plan *plan = fresh_copy();
    plan->picks[index] = plan->picks[--plan->pick_count];
    return attempt();
}

static bool drop(uint32_t first, uint32_t count)
{
    struct plan *plan = fresh_copy();
    plan->length -= count;
    memmove(&plan->turns[first], &plan->turns[first + count],
            (plan->length - first) * sizeof *plan->turns);
    return attempt();
}

static bool prolong(uint32_t first, uint32_t count)
{
    struct plan *plan = fresh_copy();
    for (uint32_t i = first; i < first + count; i++)
        plan->turns[i].until = AS_FAR_AS_IT_CAN;
    return attempt();
}

/* Has a turn do the work of its thread's next one too. */
static bool join(uint32_t index)
{
    for (uint32_t next = index + 1; next < best->length; next++) {
        if (best->turns[next].actor == best->turns[index].actor) {
            fresh_copy()->turns[index].until = best->turns[next].until;
            return attempt();
        }
    }
    return false;
}

static bool one_pass(void)
{
    bool improved = false;
    for (uint32_t i = best->pick_count; i-- > 0;)
        improved |= i < best->pick_count && drop_pick(i);
    for (uint32_t count = best->length; count > 0; count /= 2) {
        for (uint32_t i = 0; i + count <= best->length && budget >= 0;) {
            if (drop(i, count) || prolong(i, count) || (count == 1 && join(i)))
                improved = true;
            else
                i += count;
        }
    }
    return improved;
}

/* Turns at the end that the usual choice would make anyway only lengthen the token. */
static void trim(void)
{
    for (uint32_t count = best->length; count > 0 && !best->lockstep; count /= 2) {
        if (count > best->length || budget < -TO_TRIM)
            continue;
        fresh_copy()->length -= count;
        if (fails_alike() && complexity() <= best_complexity)
            best->length -= count;
    }
}

bool shrink(void)
{
    failure = *outcome;
    budget = BUDGET;
    plan_from_last_run();
    if (!fails_alike())
        return false;
    if (!best)
        best = map_apart(sizeof *best, NULL);
    best_complexity = complexity();
    plan_copy(best, &shared->plan);
    while (one_pass())
        continue;
    trim();
    fresh_copy();
    return true;
}
