/* One round of a sweep: a plan of disturbances, and what came of it. */
#pragma once

#include "experiments/support/sweep.h"

enum { STEP_LIMIT = 100000 };

/* tools/interlock_tool/machine/sweeps.py has words for each. */
enum disturbance_kind {
    INTERRUPT,
    OTHER_INTERRUPT,
    PREEMPTION,
    MOVE,
    NEXT_CPU,
    NEXT_CPU_BUT_ONE,
    STALL,
    DISTURBANCE_KINDS
};

struct disturbance {
    unsigned step; /* it comes before this instruction, counted over all threads under test */
    enum disturbance_kind kind;

    /* Filled in when it lands. */
    uintptr_t at;
    unsigned cpu;
    bool was_masked;
};

/* What could disturb one step, as a bit for each kind. */
struct openings {
    uint8_t possible;
    uint8_t distinct; /* of those, what would not come to the same at a later step */
};

struct round {
    const struct sweep *sweep;
    struct disturbance plan[SWEEP_DEPTH_LIMIT]; /* in order */
    unsigned planned;
    bool is_repeat; /* of one that failed: gdb is to stop at its disturbances */
    bool is_listed; /* the host is told where the disturbance landed */

    /* Results. Without `openings`, counting may end at the last disturbance. */
    struct openings *openings; /* room for STEP_LIMIT, or NULL */
    unsigned landed, steps;
};

/* Starts the threads, steps through them, sees that they all came back, and checks. */
void round_run(struct round *round);

/* Tells the host of a disturbance that has landed. */
void disturbance_log(const char *record, const struct disturbance *disturbance);
