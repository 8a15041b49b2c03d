/* The search: first no disturbance, then each single one, then pairs, then triples. So the round
 * that fails has as few as can be. A round repeats exactly, and so one with n disturbances tells
 * where a further one could land. */
#include "experiments/support/sweep.h"

#include "arch/boot_info.h"
#include "arch/log.h"
#include "arch/panic.h"
#include "experiments/support/round.h"

static struct round round;
static unsigned sweeps_begun, rounds_run;
static bool tries_all; /* without --depth: also the places that come to the same as the next */

static void log_failed_round(void)
{
    for (unsigned i = 0; i < round.landed; i++)
        disturbance_log("disturbed", &round.plan[i]);
    log_printf("@round sweep=%u\n", sweeps_begun);
}

static unsigned run(unsigned planned, struct openings *openings)
{
    round.planned = planned;
    round.landed = 0;
    round.openings = openings;
    explain_failure_with(log_failed_round);
    round_run(&round);
    explain_failure_with(NULL);
    rounds_run++;
    return round.steps;
}

/* Tries every way to go on from the plan's first `fixed` disturbances until it has `depth`. */
static void extend(unsigned fixed, unsigned depth)
{
    static struct openings openings[SWEEP_DEPTH_LIMIT][STEP_LIMIT];
    unsigned steps = run(fixed, fixed < depth ? openings[fixed] : NULL);
    if (fixed == depth)
        return;
    for (unsigned step = fixed ? round.plan[fixed - 1].step + 1 : 0; step < steps; step++) {
        struct openings here = openings[fixed][step];
        for (unsigned kind = 0; kind < DISTURBANCE_KINDS; kind++) {
            if ((tries_all ? here.possible : here.distinct) >> kind & 1) {
                round.plan[fixed] = (struct disturbance){.step = step, .kind = kind};
                extend(fixed + 1, depth);
            }
        }
    }
}

/* The settings of `--round`: a disturbance is its step * DISTURBANCE_KINDS + its kind. */
static void repeat_round(void)
{
    static const char *const names[SWEEP_DEPTH_LIMIT] = {"first", "second", "third"};
    unsigned count = 0;
    for (uint64_t code = 0; count < SWEEP_DEPTH_LIMIT && boot_setting(names[count], &code); count++)
        round.plan[count] = (struct disturbance){.step = code / DISTURBANCE_KINDS,
                                                 .kind = code % DISTURBANCE_KINDS};
    round.is_repeat = true;
    run(count, NULL);
    log_printf("@repeated planned=%u landed=%u\n", count, round.landed);
    machine_exit(0);
}

static unsigned count_steps(const struct sweep *sweep)
{
    static struct openings unused[STEP_LIMIT];
    round = (struct round){.sweep = sweep};
    return run(0, unused);
}

unsigned sweep_all(const struct sweep *sweep)
{
    uint64_t depth = 1, repeated = 0;
    tries_all = !boot_setting("depth", &depth);
    bool is_listed = tries_all && boot_setting("sweep", NULL);
    sweeps_begun++;
    unsigned steps = count_steps(sweep);
    if (boot_setting("round", &repeated)) {
        if (repeated == sweeps_begun)
            repeat_round();
        return steps;
    }
    for (unsigned disturbances = 1; disturbances <= MIN(depth, SWEEP_DEPTH_LIMIT); disturbances++) {
        round.is_listed = is_listed;
        rounds_run = 0;
        extend(0, disturbances);
        log_printf("@swept instructions=%u depth=%u rounds=%u\n", steps,
                   tries_all ? 0 : disturbances, rounds_run);
    }
    return steps;
}

unsigned sweep_once(const struct sweep *sweep, unsigned instruction)
{
    if (instruction >= STEP_LIMIT)
        return count_steps(sweep);
    enum disturbance_kind kind = sweep->interrupt         ? INTERRUPT
                                 : sweep->other_interrupt ? OTHER_INTERRUPT
                                 : sweep->preempts        ? PREEMPTION
                                 : sweep->moves           ? MOVE
                                                          : NEXT_CPU;
    round = (struct round){.sweep = sweep, .plan = {{.step = instruction, .kind = kind}}};
    return run(1, NULL);
}
