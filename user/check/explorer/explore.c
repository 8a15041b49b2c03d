/* The explorer: systematic search and sampling take turns until a run fails or the budget ends. */
#include "explorer.h"

#define TIME_LIMIT (15 * IL_SECOND)
#define PROGRESS_PERIOD (250 * IL_MILLISECOND)

/* Bounds on a run's work, which is about its number of steps. */
enum { SHORT_BOUND = 60000, LONG_BOUND = 4000000, ROOM_TO_SPARE = 20 };

/* Lockstep is not among the search's schedules, so some samples are always taken. */
enum { LEAST_SCHEDULES = 100, MANY_ACTORS = 8, NOTES_SHOWN = 1500 };

static struct {
    uint32_t schedules, samples, cut, stalled, actors;
} count;
static il_time began;

static _Noreturn void finish(int status)
{
    REAL(il_process_exit)(status, false);
    __builtin_unreachable();
}

static void tell_figures(const char *word)
{
    struct il_system_info system;
    il_system_info(&system);
    tell("%s schedules=%u samples=%u cut=%u stalled=%u covered=%d bound=%u partial=%d "
         "milliseconds=%lu free_frames=%lu",
         word, count.schedules, count.samples, count.cut, count.stalled, search_covered(),
         run->settings.bound, run->known.out_of_memory, (REAL(il_now)() - began) / IL_MILLISECOND,
         system.free_frames);
}

/* The last run is live: it shows its steps and its output, and the kernel explains its end. */
static _Noreturn void report_failure(void)
{
    tell_figures("found");
    if (!shrink()) {
        tell("error text=a run failed, but not again under the same schedule");
        finish(IL_EXIT_FAILURE);
    }
    const struct result *result = subject_run(FOLLOW_PLAN);
    tell("failure verdict=%d status=%d preemptions=%u lockstep=%u bound=%u can_end=%u skipped=%d",
         result->verdict, result->status, result->preemptions, run->plan.lockstep,
         run->settings.bound, run->settings.can_end, result->notes > NOTES_SHOWN + 1);
    for (uint32_t i = 0; i < run->plan.length; i++)
        tell("turn actor=%u until=%u", run->plan.turns[i].actor, run->plan.turns[i].until);
    run->note_from = result->notes > NOTES_SHOWN ? result->notes - NOTES_SHOWN : 1;
    run->live = true;
    subject_run(FOLLOW_PLAN);
    finish(1);
}

static void allow_for(const struct result *result)
{
    uint64_t wanted = (uint64_t)result->work * ROOM_TO_SPARE;
    run->settings.bound = wanted < SHORT_BOUND        ? SHORT_BOUND
                          : wanted > 4UL * LONG_BOUND ? 4 * LONG_BOUND
                                                      : wanted;
    run->settings.can_end |= result->verdict == EXITED;
}

/* A run that has reached the bound may only be a long one. This repeats it with much more room, and
 * keeps that room if it then ends. Otherwise the first verdict stands. */
static const struct result *look_further(void)
{
    uint32_t bound = run->settings.bound;
    plan_from_last_run();
    run->settings.bound = bound + LONG_BOUND;
    const struct result *result = subject_run(FOLLOW_PLAN);
    if (result->work < run->settings.bound) {
        allow_for(result);
        run->known.lessons++; /* the search may have cut runs short too */
        return result;
    }
    run->settings.bound = bound;
    return subject_run(FOLLOW_PLAN);
}

/* Shallow bugs show early. From then on, a program with atomics may be hiding a deep one. */
static bool is_time_to_wander(void)
{
    enum { EARLY = 1000 };
    return run->known.has_atomics && !run->settings.survey && count.schedules >= EARLY &&
           count.schedules % 3 != 0;
}

static const struct result *run_next(void)
{
    /* With many threads even the schedules without a preemption are too many to list. */
    uint32_t period = run->settings.survey ? 1 : count.actors > MANY_ACTORS ? 16 : 2;
    if (is_time_to_wander()) {
        run->seed = mix(run->settings.seed, count.samples++);
        frontier_next();
        subject_run(WANDER);
        frontier_digest();
    } else if (count.schedules % period == 0 && search_next()) {
        subject_run(SEARCH);
        search_digest();
    } else {
        run->seed = mix(run->settings.seed, count.samples++);
        subject_run(SAMPLE);
    }

    const struct result *result = &run->result;
    if (result->verdict == LIVELOCK && result->work >= run->settings.bound)
        return look_further();
    if (count.schedules == 0 && result->verdict == CUT)
        run->settings.bound = SHORT_BOUND; /* it seems to be meant to run for ever */
    else if (count.schedules == 0 && !has_failed(result))
        allow_for(result);
    return result;
}

static bool is_enough(il_time now)
{
    uint32_t least = run->settings.survey ? 1 : LEAST_SCHEDULES;
    if (count.schedules >= least && search_covered() == EVERY_SCHEDULE)
        return true;
    if (run->settings.schedules)
        return count.schedules >= run->settings.schedules || count.stalled >= 3;
    return now - began > TIME_LIMIT;
}

_Noreturn void explore(il_handle memory)
{
    subject_init(memory);
    if (!search_init() || !frontier_init()) {
        tell("error text=there is too little memory");
        finish(IL_EXIT_FAILURE);
    }
    run->settings.bound = LONG_BOUND;
    began = REAL(il_now)();
    il_time told = began;
    for (il_time now = began; !is_enough(now); now = REAL(il_now)()) {
        const struct result *result = run_next();
        count.schedules++;
        count.cut += result->verdict == CUT;
        count.stalled += result->verdict == STALLED;
        if (result->actors > count.actors)
            count.actors = result->actors;

        if (result->verdict == REFUSED) {
            tell("refusal text=%s", result->refusal);
            finish(IL_EXIT_FAILURE);
        }
        if (run->settings.survey)
            tell("outcome verdict=%d status=%d output=%lu", result->verdict, result->status,
                 result->output);
        else if (has_failed(result))
            report_failure();
        if (now - told > PROGRESS_PERIOD) {
            tell_figures("progress");
            told = now;
        }
    }
    tell_figures("passed");
    finish(0);
}
