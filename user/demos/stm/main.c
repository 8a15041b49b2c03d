/* Transactions compose where locks do not. */
#include "nesting.h"

int movers = 2, rounds = 20;

static const struct variant variants[] = {
    {"closed", nest_closed, RIGHT, "inner transactions take effect with the outer one", 0},
    {"open", nest_openly, RIGHT, "they take effect at once, and are compensated", "-r 4"},
    {0},
};

static const struct setting settings[] = {
    {'n', "movers", &movers, 1, 32, "threads that move items, or book trips"},
    {'r', "rounds", &rounds, 1, 1000000, "moves or trips by each"},
    {0},
};

int main(int argc, char **argv)
{
    static const struct demo demo = {
        .shows = "Transactions on words of memory: atomic, abort, retry, or-else and nesting.",
        .variants = variants,
        .settings = settings,
        .small = "-n 2 -r 1",
    };
    return demo_main(&demo, argc, argv);
}
