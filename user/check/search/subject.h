/* The explorer, and the process that is its subject. A checked program is both: started by the host
 * it explores, by starting itself with this record in shared memory. A subject goes on with the
 * search by itself for as long as it can be reset, and nothing happens that the explorer has to
 * see. */
#pragma once

#include "../model/knowledge.h"
#include "../model/plan.h"
#include "sample.h"
#include "systematic.h"
#include "wander.h"

enum method { FOLLOW_PLAN, SYSTEMATIC, SAMPLE, WANDER };

struct shared {
    /* For the next run. */
    struct rules rules;
    enum method method;
    bool is_live, compares_contents;
    uint32_t liberties, repeatable_liberties, story_from;
    uint64_t seed;
    struct plan plan;

    /* From the last. */
    struct outcome outcome;
    struct plan taken;
    char output[OUTPUT_LIMIT];

    /* Each strategy's way between its two sides. */
    struct trail trail;
    struct sampler sampler;
    struct landmarks landmarks;

    struct knowledge known;
    struct input input;
    uint32_t assumptions_told;
};

extern struct shared *shared;

/* Maps `shared`, and says whether it came from an explorer. */
bool subject_attach(bool may_be_subject);

/* More memory for both. They have to ask in the same order, and then have it at the same address.
 */
void *subject_share(size_t size);

/* ---- Making runs ---- */

/* `tick` is called now and then during a search. */
void subject_init(void (*tick)(void));

/* The second returns when the subject has ended. The third is both. */
void subject_prepare(enum method method);
void subject_start(void);
const struct outcome *subject_run(enum method method);

bool has_failed(const struct outcome *outcome);

/* Makes the last run the plan for the next. */
void plan_from_last_run(void);

/* Tells the host all that a token of the plan holds. */
void tell_plan(void);

/* ---- In a run ---- */

/* NULL to follow the plan and then do the usual. */
const struct strategy *subject_strategy(void);

/* The run's next random number below `limit`. */
uint64_t draw(uint64_t limit);
