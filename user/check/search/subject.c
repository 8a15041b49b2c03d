#include "subject.h"

#include <string.h>

#include "../base/hash.h"
#include "../base/job.h"
#include "../base/link.h"
#include "../base/tell.h"
#include "keeper.h"

#define WATCH_PERIOD (250 * IL_MILLISECOND)
enum { STALL_PERIODS = 20 };

struct shared *shared;

static uint32_t handle_count = FIRST_FURTHER_HANDLE;
static bool is_subject;
static void (*on_tick)(void);
static il_time next_tick;

bool subject_attach(bool may_be_subject)
{
    long address = may_be_subject ? REAL(il_shared_map)(SHARED_RECORD) : IL_NOT_FOUND;
    is_subject = address >= 0;
    shared = is_subject ? (void *)address : map_apart(sizeof *shared, &handed[SHARED_RECORD]);
    if (!is_subject)
        keeper_init();
    return is_subject;
}

void *subject_share(size_t size)
{
    if (!is_subject)
        return map_apart(size, &handed[handle_count++]);
    long address = REAL(il_shared_map)((il_handle)handle_count++);
    if (address < 0)
        give_up("there is too little memory");
    return (void *)address;
}

void subject_init(void (*tick)(void))
{
    on_tick = tick;
    next_tick = REAL(il_now)() + WATCH_PERIOD;
    REAL(il_thread_set_priority)(il_thread_self(), IL_PRIORITY_DEFAULT + 1, IL_FIFO);
}

/* A loop that touches no shared memory never reaches the run's own scheduler, so we watch. */
static bool await(il_handle process)
{
    uint32_t steps = 0;
    uint64_t seed = 0;
    for (int still = 0; still < STALL_PERIODS; still++) {
        il_time deadline = shared->is_live ? IL_FOREVER : next_tick;
        if (shared->rules.is_job ? keeper_awaits(deadline)
                                 : REAL(il_wait_any)(&process, 1, deadline, NULL) == IL_OK)
            return true;
        if (outcome->steps != steps || shared->seed != seed || outcome->is_reading)
            still = 0;
        steps = outcome->steps;
        seed = shared->seed;
        next_tick = REAL(il_now)() + WATCH_PERIOD;
        on_tick();
    }
    outcome->verdict = STALLED;
    return false;
}

static void see_process_through(il_handle process)
{
    if (!await(process)) {
        il_process_kill(process, IL_EXIT_KILLED);
        REAL(il_wait_any)(&process, 1, IL_FOREVER, NULL);
    }
    struct il_process_info info;
    REAL(il_process_info)(process, &info);
    REAL(il_close)(process);
    outcome->status = info.status;
}

static void see_job_through(il_handle first_process)
{
    keeper_begin(first_process);
    await(first_process);
    keeper_clears_up();
}

void subject_prepare(enum method method)
{
    shared->method = method;
    shared->trail.branch_count = shared->landmarks.count = 0;
    *outcome = (struct outcome){0};
    plan_clear(&shared->taken);
}

void subject_start(void)
{
    il_handle process = REAL(il_process_create)(&(struct il_process_options){
        .program = il_startup.program,
        .arguments = il_startup.arguments,
        .arguments_size = il_startup.arguments_size,
        .handles = handed,
        .handle_count = handle_count,
        .flags = shared->is_live ? 0 : IL_SPAWN_QUIET,
    });
    if (process < 0) {
        outcome->verdict = REFUSED;
        strlcpy(outcome->refusal, "needs more memory than there is", sizeof outcome->refusal);
        return;
    }
    (shared->rules.is_job ? see_job_through : see_process_through)(process);
    shared->rules.is_job |= known->needs_job;
    if (outcome->verdict == NEEDS_PROCESS)
        subject_run(shared->method);
}

const struct outcome *subject_run(enum method method)
{
    subject_prepare(method);
    subject_start();
    return outcome;
}

bool has_failed(const struct outcome *run)
{
    return run->verdict == EXITED ? run->status != 0 : run->verdict < CUT || run->verdict == MISUSE;
}

/* Lockstep is spelled out in turns, which can be shrunk, unless it went on for too long. */
void plan_from_last_run(void)
{
    struct plan *plan = &shared->plan;
    plan_copy(plan, &shared->taken);
    if (plan->length < TURN_LIMIT && (outcome->verdict != LIVELOCK || !outcome->had_last_word))
        plan->lockstep = false;
    if (plan->lockstep)
        plan->length = plan->lockstep_turn;
}

void tell_plan(void)
{
    const struct plan *plan = &shared->plan;
    tell("plan lockstep=%u bound=%u patience=%u can_end=%u is_job=%u", plan->lockstep, rules->bound,
         rules->patience, rules->can_end, rules->is_job);
    for (const struct turn *turn = plan->turns; turn < plan->turns + plan->length; turn++)
        tell("turn actor=%u until=%u", turn->actor, turn->until);
    for (const struct pick *pick = plan->picks; pick < plan->picks + plan->pick_count; pick++)
        tell("pick actor=%u step=%u nth=%u way=%u", pick->actor, pick->step, pick->nth, pick->way);
}

const struct strategy *subject_strategy(void)
{
    static const struct strategy *const strategies[] = {
        [SYSTEMATIC] = &systematic, [SAMPLE] = &sampling, [WANDER] = &wandering};
    return strategies[shared->method];
}

uint64_t draw(uint64_t limit)
{
    static uint64_t count;
    return mix(shared->seed, count++) % limit;
}
