#include "course.h"

#include "../base/hash.h"
#include "../base/link.h"
#include "../base/tell.h"
#include "bounds.h"
#include "subject.h"
#include "survey.h"

#define TIME_LIMIT (15 * IL_SECOND)

/* Lockstep is not among the systematic schedules, so some samples are always taken. */
enum { LEAST_SCHEDULES = 100, MANY_THREADS = 8, MOST_STALLS = 3 };
enum { WARM_UP = 1000, WARM_UP_WORK = 1000000, LONGEST_STRETCH = 500, STRETCH_WORK = 400000 };
enum { SECOND_LOOK = 3000, SECOND_LOOK_WORK = 4000000 };

/* Of the liberties that could be taken for ever, in one run. */
enum { SYSTEMATIC_LIBERTIES = 1, SAMPLED_LIBERTIES = 3 };
#define WEAK_MEMORY (1U << LIBERTY_older_store | 1U << LIBERTY_earlier_store)

enum kind { MIXED, OF_TREE, OF_SAMPLES, OF_WANDERING };

struct learnt {
    struct rules rules;
    struct sampler sampler;
    struct knowledge known;
};

struct stretch {
    enum kind kind;
    uint32_t index, first, length; /* the last two in schedules of the whole search */
    uint64_t work, most_work;
    uint32_t schedules, samples, cut, cut_at, stalled;
};

static struct course {
    struct search_options options;
    il_time began;
    uint32_t liberties, threads, stalls;
    int covered;
    bool is_over, is_second_look;
    struct stretch stretch;
    uint32_t warm_up, length; /* of each stretch after it */
    bool has_atomics;
    struct learnt learnt[OF_WANDERING + 1]; /* by kind */
} * course;

void course_attach(void)
{
    course = subject_share(sizeof *course);
    tree_attach();
    frontier_attach();
    survey_attach();
}

void course_begin(struct search_options options)
{
    bool is_systematic = options.survey == REDUCED_SURVEY || options.survey == UNREDUCED_SURVEY;
    course->options = options;
    course->began = REAL(il_now)();
    course->liberties = options.takes_liberties ? UINT32_MAX : WEAK_MEMORY;
    course->covered = -1;
    course->stretch = (struct stretch){is_systematic ? OF_TREE : MIXED,
                                       .length = options.survey ? UINT32_MAX : WARM_UP,
                                       .most_work = options.survey ? UINT64_MAX : WARM_UP_WORK};
    known->points = options.survey == UNREDUCED_SURVEY ? UINT32_MAX
                    : options.survey                   ? ALWAYS | IF_OUTPUT
                                                       : ALWAYS;
    shared->compares_contents = options.compares_contents;
    tree_init(options.survey != UNREDUCED_SURVEY);
    bounds_init();
}

static uint32_t position(void)
{
    return course->stretch.first + course->stretch.schedules;
}

static bool is_complete(void)
{
    bool wants_samples = course->threads > 1 && position() < LEAST_SCHEDULES;
    bool wants_seeds = course->liberties >> LIBERTY_seed & 1 && world_is_worth_varying();
    return course->covered == EVERY_SCHEDULE && course->stretch.kind <= OF_TREE &&
           ((course->options.survey && course->stretch.kind == OF_TREE) ||
            (!wants_samples && !wants_seeds));
}

void course_tell(const char *word)
{
    const struct stretch *stretch = &course->stretch;
    struct il_system_info system;
    REAL(il_system_info)(&system);
    uint32_t assumed = tell_assumptions(&shared->assumptions_told);
    tell("%s stretch=%u first=%u schedules=%u samples=%u cut=%u stalled=%u threads=%u covered=%d "
         "complete=%d bound=%u assumed=%u liberties=%u has_seed=%d seed_varies=%d milliseconds=%lu "
         "free_frames=%lu",
         word, stretch->index, stretch->first, stretch->schedules, stretch->samples, stretch->cut,
         stretch->stalled, course->threads, stretch->kind <= OF_TREE ? course->covered : -2,
         is_complete() || course->stalls >= MOST_STALLS, stretch->cut_at, assumed, known->liberties,
         known->first_seed != 0, known->seed_varies,
         (REAL(il_now)() - course->began) / IL_MILLISECOND, system.free_frames);
}

/* ---- Stretches ---- */

/* A program with atomics may be hiding a deep bug, which is what wandering is for. */
static enum kind kind_of(uint32_t index)
{
    static const enum kind kinds[2][6] = {
        {OF_TREE, OF_SAMPLES, OF_TREE, OF_SAMPLES, OF_TREE, OF_WANDERING},
        {OF_WANDERING, OF_TREE, OF_WANDERING, OF_WANDERING, OF_SAMPLES, OF_WANDERING}};
    return kinds[course->has_atomics][(index - 1) % 6];
}

static uint32_t machine_of(uint32_t index)
{
    uint32_t machines = course->options.machines;
    if (kind_of(index) != OF_SAMPLES)
        return kind_of(index) == OF_WANDERING && machines > 1;
    if (machines <= 2)
        return machines == 2 && !course->has_atomics;
    return course->has_atomics ? 2 + index / 6 % (machines - 2) : 1 + index / 2 % (machines - 1);
}

static void keep_learnt(enum kind kind)
{
    struct learnt *learnt = &course->learnt[kind];
    learnt->rules = shared->rules;
    learnt->sampler = shared->sampler;
    learnt->known = *known;
}

static void end_warm_up(void)
{
    const struct stretch *warm_up = &course->stretch;
    uint64_t length = STRETCH_WORK * (uint64_t)warm_up->schedules / (warm_up->work + 1);
    course->warm_up = warm_up->schedules;
    course->length = length < 1 ? 1 : length < LONGEST_STRETCH ? length : LONGEST_STRETCH;
    course->has_atomics = known->writes_atomics;
    for (enum kind kind = OF_TREE; kind <= OF_WANDERING; kind++)
        keep_learnt(kind);
}

/* False if the budget ends before our next one. */
static bool next_stretch(void)
{
    struct stretch *stretch = &course->stretch;
    course_tell("stretch");
    if (stretch->index == 0)
        end_warm_up();
    else if (stretch->kind != OF_SAMPLES)
        keep_learnt(stretch->kind);

    uint32_t index = stretch->index + 1;
    while (machine_of(index) != course->options.machine)
        index++;
    uint64_t first = course->warm_up + (uint64_t)(index - 1) * course->length;
    if (first >= (course->options.schedules ? course->options.schedules : UINT32_MAX))
        return false;
    *stretch =
        (struct stretch){kind_of(index), index, first, course->length, .most_work = UINT64_MAX};
    const struct learnt *learnt = &course->learnt[stretch->kind];
    shared->rules = learnt->rules;
    shared->sampler = learnt->sampler;
    *known = learnt->known;
    return true;
}

void course_without_liberties(void)
{
    struct stretch *stretch = &course->stretch;
    stretch->kind = MIXED;
    stretch->length = stretch->schedules + SECOND_LOOK;
    stretch->most_work = stretch->work + SECOND_LOOK_WORK;
    course->is_second_look = true;
    course->liberties = 0;
    course->covered = -1;
    tree_restart();
}

/* ---- One schedule ---- */

static bool is_out_of_budget(void)
{
    if (course->options.schedules)
        return position() >= course->options.schedules || course->stalls >= MOST_STALLS;
    return !course->is_second_look && REAL(il_now)() - course->began > TIME_LIMIT;
}

/* With many threads even the schedules without a preemption are too many to list. */
static enum method next_method(void)
{
    const struct stretch *stretch = &course->stretch;
    uint32_t period = stretch->kind == MIXED ? 2 : 1;
    if (course->threads > MANY_THREADS && !course->options.survey)
        period *= 8;
    if (stretch->kind == OF_WANDERING) {
        frontier_next();
        return WANDER;
    }
    plan_clear(&shared->plan);
    return stretch->kind <= OF_TREE && stretch->schedules % period == 0 && tree_next() ? SYSTEMATIC
                                                                                       : SAMPLE;
}

bool course_prepare(void)
{
    const struct stretch *stretch = &course->stretch;
    bool is_at_end = stretch->schedules == stretch->length || stretch->work >= stretch->most_work;
    course->is_over = is_complete() || is_out_of_budget() ||
                      (is_at_end && (course->is_second_look || !next_stretch()));
    if (course->is_over)
        return false;
    shared->seed = mix(course->options.seed, position());
    shared->liberties = course->liberties;
    subject_prepare(next_method());
    shared->repeatable_liberties =
        shared->method == SYSTEMATIC ? SYSTEMATIC_LIBERTIES : SAMPLED_LIBERTIES;
    return true;
}

bool course_is_over(void)
{
    return course->is_over;
}

void course_digest(void)
{
    struct stretch *stretch = &course->stretch;
    if (shared->method == SYSTEMATIC)
        tree_digest();
    else if (shared->method == WANDER)
        frontier_digest();
    stretch->samples += shared->method != SYSTEMATIC;
    uint32_t bound = rules->bound;
    bounds_review(position() == 0);

    stretch->schedules++;
    stretch->work += outcome->work + outcome->lone_work;
    stretch->cut += outcome->verdict == CUT;
    stretch->cut_at = outcome->verdict == CUT ? bound : stretch->cut_at;
    stretch->stalled += outcome->verdict == STALLED;
    course->stalls += outcome->verdict == STALLED;
    if (stretch->index == 0 && outcome->threads > course->threads)
        course->threads = outcome->threads;
    if (stretch->kind <= OF_TREE)
        course->covered = tree_covered();
    if (course->options.survey)
        survey_digest(course->options.survey == OUTPUTS);
}

bool course_goes_on(void)
{
    if (outcome->verdict == REFUSED || bounds_need_runs() ||
        (has_failed(outcome) && !course->options.survey))
        return false;
    course_digest();
    return course_prepare();
}
