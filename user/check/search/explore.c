#include "explore.h"

#include "../base/tell.h"
#include "shrink.h"
#include "subject.h"

static struct search_options options;
static bool has_a_failure;

static void tell_progress(void)
{
    course_tell("progress");
}

/* One subject may make many runs. What we see is its last. */
static bool find_failure(void)
{
    while (course_prepare()) {
        subject_start();
        if (course_is_over())
            break;
        course_digest();
        if (outcome->verdict == REFUSED) {
            tell("refusal text=%s", outcome->refusal);
            end_process(IL_EXIT_FAILURE);
        }
        if (has_failed(outcome) && !options.survey)
            return true;
    }
    return false;
}

/* What a run finds in memory that it never wrote may stem from the run before. So a failure that
 * does not repeat is looked for again, with a process for each run. */
static bool find_and_shrink_failure(void)
{
    while (find_failure()) {
        course_tell("found");
        if (shrink())
            return has_a_failure = true;
        if (known->needs_processes)
            give_up("a run failed, but not again under the same schedule");
        known->needs_processes = true;
        known->lessons++;
        if (!has_a_failure)
            tell("withdrawn");
    }
    return false;
}

/* A failure that any system could show says more than one which needs a liberty. */
static void prefer_plain_failure(void)
{
    struct plan *first = map_apart(sizeof *first, NULL);
    struct rules first_rules = shared->rules;
    plan_copy(first, &shared->plan);
    course_without_liberties();
    if (find_and_shrink_failure())
        return;
    plan_copy(&shared->plan, first);
    shared->rules = first_rules;
}

/* The first run learns which steps are worth telling. The second is live: it shows them and its
 * output, and the kernel explains its end. */
static _Noreturn void show_plan(void)
{
    subject_run(FOLLOW_PLAN);
    tell_plan();
    tell("failure verdict=%d status=%d preemptions=%u", outcome->verdict, outcome->status,
         outcome->preemptions);
    uint32_t told = outcome->told_steps;
    shared->story_from = told > options.steps_shown ? told - options.steps_shown : 1;
    shared->is_live = true;
    subject_run(FOLLOW_PLAN);
    end_process(1);
}

static void do_nothing(void)
{
}

_Noreturn void show(struct search_options chosen)
{
    options = chosen;
    subject_init(do_nothing);
    show_plan();
}

_Noreturn void replay_job(void)
{
    subject_init(do_nothing);
    shared->is_live = true;
    end_process(subject_run(FOLLOW_PLAN)->status);
}

_Noreturn void explore(struct search_options chosen)
{
    options = chosen;
    subject_init(tell_progress);
    course_attach();
    course_begin(options);
    if (!find_and_shrink_failure()) {
        course_tell("passed");
        end_process(0);
    }
    if (shared->plan.pick_count > 0)
        prefer_plain_failure();
    show_plan();
}
