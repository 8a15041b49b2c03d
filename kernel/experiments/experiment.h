/* Ring-0 demos: `interlock kernel [--sweep] NAME [VARIANT]`. */
#pragma once

#include "experiments/support/entry.h"
#include "experiments/support/sweep.h"

struct variant {
    const char *name;
    enum { RIGHT, WRONG } kind;
    const char *idea;
    void (*run)(void);
};

/* Registers an experiment with its variants, the default first. */
#define EXPERIMENT(name, shows, ...)                                                               \
    static int name##_main(int argc, char **argv)                                                  \
    {                                                                                              \
        static const struct variant variants[] = {__VA_ARGS__, {0}};                               \
        return experiment_main(shows, variants, argc, argv);                                       \
    }                                                                                              \
    ENTRY(name##_main, #name, shows);

int experiment_main(const char *shows, const struct variant *variants, int argc, char **argv);

/* Disturbs the code at every instruction under --sweep, and else at random ones, as a device would.
 * If nothing breaks, gives the verdict that `promise` held. */
void disturb(const struct sweep *sweep, const char *promise);

/* The same, with one more trial before the verdict. It comes last, as it can name no instruction.
 */
void disturb_then(const struct sweep *sweep, void (*last_trial)(void), const char *promise);
