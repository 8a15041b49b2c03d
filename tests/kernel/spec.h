/* Testing against an executable specification. A specification lists the operations and says when
 * each is allowed. This draws random sequences of them, from fixed seeds; the test performs each
 * operation on the real thing and on a model, and compares the two.
 *
 *     spec_begin(&spec, argument);
 *     for (struct operation next; spec_next(&next);) {
 *         perform(next);
 *         compare();
 *     }
 *
 * A failure lists its sequence, and one word that stands for it. Given that word as its argument,
 * the test performs just these operations, and skips any that is not allowed by then. So the grader
 * can shrink a sequence by leaving parts of the word out. It is the same in both rings. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { SPEC_ARGUMENTS = 4 };

struct operation {
    uint8_t kind;
    uint8_t arguments[SPEC_ARGUMENTS]; /* each an index into its kind's list of names */
};

struct operation_kind {
    unsigned weight;                          /* how often it is drawn, beside the others */
    const char *text;                         /* with a %s for each argument */
    const char *const *names[SPEC_ARGUMENTS]; /* up to 36 in each list, and then NULL */
};

struct spec {
    const struct operation_kind *kinds;
    unsigned kind_count;
    unsigned sequences, longest; /* they begin short, and grow to this length */

    void (*reset)(void); /* before each sequence */
    bool (*allows)(struct operation);
    /* After a sequence: the next operation that leads back to rest, or false once there. */
    bool (*winds_down)(struct operation *);
};

/* `word` may be NULL. */
void spec_begin(const struct spec *spec, const char *word);
bool spec_next(struct operation *next);

/* Lists the present sequence, for when it has failed. */
void spec_explain(void (*say)(const char *format, ...));

/* Each ring has its own. They are called by spec_begin, and before every operation. */
void spec_will_begin(void);
void spec_will_operate(void);
