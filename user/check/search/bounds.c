#include "bounds.h"

#include "subject.h"

/* In work, which is about a run's number of steps. */
enum { SHORT_BOUND = 60000, LONG_BOUND = 4000000, ROOM_TO_SPARE = 20, SHORT_PATIENCE = 20000 };

void bounds_init(void)
{
    shared->rules.bound = LONG_BOUND;
    shared->rules.patience = SHORT_PATIENCE;
}

static void allow_for_last_run(void)
{
    uint64_t wanted = (uint64_t)outcome->work * ROOM_TO_SPARE;
    shared->rules.bound = wanted < SHORT_BOUND        ? SHORT_BOUND
                          : wanted > 4UL * LONG_BOUND ? 4 * LONG_BOUND
                                                      : wanted;
    shared->rules.can_end |= outcome->verdict == EXITED && !outcome->leaves_processes;
}

/* A run that has reached the bound may only be a long one. */
static bool ends_with_room(void)
{
    shared->rules.bound += LONG_BOUND;
    if (subject_run(FOLLOW_PLAN)->work >= shared->rules.bound)
        return false;
    allow_for_last_run();
    return true;
}

/* And a watchdog may have struck only because we did not wait for the workers. */
static bool passes_with_patience(void)
{
    shared->rules.bound += LONG_BOUND;
    shared->rules.patience = shared->rules.bound / 2;
    if (has_failed(subject_run(FOLLOW_PLAN)) || outcome->was_hurried)
        return false;
    allow_for_last_run();
    shared->rules.patience = shared->rules.bound / 2;
    forget_full_sleeps();
    return true;
}

/* The new rules are kept if they help. Otherwise the first verdict stands. */
static void try_again(bool (*helps)(void))
{
    struct rules before = shared->rules;
    plan_from_last_run();
    if (helps()) {
        known->lessons++; /* the search may have cut runs short too */
    } else {
        shared->rules = before;
        subject_run(FOLLOW_PLAN);
    }
}

bool bounds_need_runs(void)
{
    return (outcome->verdict == LIVELOCK && outcome->work >= shared->rules.bound) ||
           (outcome->verdict == EXITED && outcome->status != 0 && outcome->was_hurried);
}

/* Processes that are left waiting only in some schedules were not meant to be. */
static void expect_all_to_end(void)
{
    shared->rules.can_end = true;
    known->lessons++;
}

void bounds_review(bool was_first)
{
    if (bounds_need_runs())
        try_again(outcome->verdict == LIVELOCK ? ends_with_room : passes_with_patience);
    else if (was_first && outcome->verdict == CUT)
        shared->rules.bound = SHORT_BOUND; /* it seems to be meant to run for ever */
    else if (was_first && !has_failed(outcome))
        allow_for_last_run();
    else if (outcome->verdict == EXITED && !outcome->leaves_processes && !shared->rules.can_end &&
             known->assumptions[ASSUMES_left_waiting].is_made)
        expect_all_to_end();
}
