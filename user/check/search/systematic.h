/* Systematic search, by rising number of preemptions (Musuvathi and Qadeer, PLDI 2007).
 *
 * A schedule is the usual one but for a few deviations. Each run lists the options that it did not
 * take, and each of those is a new schedule: its parent's deviations and one more. An option's key
 * stands for it and the state that it is taken in, and a key that has been reached as cheaply
 * before is not followed again. */
#pragma once

#include "../model/choice.h"

enum { BRANCH_LIMIT = 8192, EVERY_SCHEDULE = 255 };

/* At the run's nth choice, take this option. */
struct deviation {
    uint32_t nth, option;
};

struct branch {
    uint64_t key;
    uint32_t nth;
    uint16_t option;
    uint8_t cost; /* preemptions up to and with this one */
};

struct trail {
    uint32_t deviation_count, branch_count;
    uint32_t lost_cost; /* branches of this cost and above may have gone unlisted */
    struct deviation deviations[BRANCH_LIMIT];
    struct branch branches[BRANCH_LIMIT]; /* of each choice, the one that was taken comes last */
};

/* A run's side, in deviate.c. */
extern const struct strategy systematic;

/* The explorer's, in tree.c. Unless it `reduces`, it follows every key again. */
void tree_attach(void);
void tree_init(bool reduces);
void tree_restart(void);

/* Prepares the trail for a run, or gives false if none is left; and reads it afterwards. */
bool tree_next(void);
void tree_digest(void);

/* An earlier run has taken this branch as cheaply, or a later one will. */
bool tree_has_reached(const struct branch *branch);

/* Every schedule with at most this many preemptions has been covered: -1 to EVERY_SCHEDULE. */
int tree_covered(void);
