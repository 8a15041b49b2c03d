/* One schedule is one process, so every run starts from fresh state. */
#include <string.h>

#include "explorer.h"

#define WATCH_PERIOD (250 * IL_MILLISECOND)
enum { STALL_PERIODS = 20 };

static il_handle handles[] = {IL_STDIN, IL_STDOUT, IL_STDERR, IL_NAMES, IL_NO_HANDLE};

void subject_init(il_handle memory)
{
    handles[IL_FIRST_HANDED] = memory;
    REAL(il_thread_set_priority)(il_thread_self(), IL_PRIORITY_DEFAULT + 1, IL_FIFO);
}

/* A loop that touches no shared memory never reaches the run's own scheduler, so we watch. */
static void await(il_handle process)
{
    uint32_t steps = 0;
    for (int still = 0; still < STALL_PERIODS; still++) {
        il_time deadline = run->live ? IL_FOREVER : REAL(il_now)() + WATCH_PERIOD;
        if (REAL(il_wait_any)(&process, 1, deadline, NULL) == IL_OK)
            return;
        if (run->result.steps != steps || run->result.reading)
            still = 0;
        steps = run->result.steps;
    }
    il_process_kill(process, IL_EXIT_KILLED);
    REAL(il_wait_any)(&process, 1, IL_FOREVER, NULL);
    run->result.verdict = STALLED;
}

const struct result *subject_run(enum strategy strategy)
{
    run->strategy = strategy;
    run->result = (struct result){.lost_cost = EVERY_SCHEDULE + 1};
    run->taken.length = run->taken.lockstep = 0;
    il_handle process = REAL(il_process_create)(&(struct il_process_options){
        .program = il_startup.program,
        .arguments = il_startup.arguments,
        .arguments_size = il_startup.arguments_size,
        .handles = handles,
        .handle_count = sizeof handles / sizeof *handles,
        .flags = run->live ? 0 : IL_SPAWN_QUIET,
    });
    if (process < 0) {
        run->result.verdict = REFUSED;
        strlcpy(run->result.refusal, "needs more memory than there is", sizeof run->result.refusal);
        return &run->result;
    }
    await(process);
    struct il_process_info info;
    REAL(il_process_info)(process, &info);
    REAL(il_close)(process);
    run->result.status = info.status;
    return &run->result;
}

bool has_failed(const struct result *result)
{
    return result->verdict == EXITED ? result->status != 0 : result->verdict < CUT;
}

void plan_copy(struct plan *to, const struct plan *from)
{
    memcpy(to, from, offsetof(struct plan, turns) + from->length * sizeof *from->turns);
}

/* Lockstep is spelled out in turns, which can be shrunk, unless it went on for too long. */
void plan_from_last_run(void)
{
    plan_copy(&run->plan, &run->taken);
    if (run->taken.length == PLAN_LIMIT || run->result.verdict == LIVELOCK)
        run->plan.length = run->taken.lockstep ? run->result.lockstep_turn : run->taken.length;
    else
        run->plan.lockstep = false;
}
