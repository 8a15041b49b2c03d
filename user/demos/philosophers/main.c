/* Dining philosophers share a fork with each neighbour. */
#include "table.h"

/* Not a solution of its own: states.c, in bad company. */
void starve(void)
{
    greedy = true;
    with_states();
}

static const struct variant variants[] = {
    {"states", with_states, RIGHT, "thinking, hungry or eating; a semaphore each", 0},
    {"one-at-a-time", one_at_a_time, RIGHT, "one mutex for the whole table", 0},
    {"ordered", with_order, RIGHT, "the lower-numbered fork first", 0},
    {"fair", with_fairness, RIGHT, "nobody eats before a neighbour who asked first", 0},
    {"naive", naive, WRONG, "left fork, then right fork: deadlock", 0},
    {"polite", polite, WRONG, "put the fork back and try again: livelock", 0},
    {"starve", starve, WRONG, "under `states`, two neighbours starve a third", 0},
    {0},
};

static const struct setting settings[] = {
    {'n', "philosophers", &seats, 2, SEAT_LIMIT, "seats at the table"},
    {'r', "rounds", &rounds, 1, 1000000, "meals for each"},
    {'g', "greedy", &greedy, 0, 0, "the scenario of `starve`, for any variant"},
    {0},
};

int main(int argc, char **argv)
{
    static const struct demo demo = {
        .shows = "Each needs two forks to eat: how to take several things without deadlock.",
        .variants = variants,
        .settings = settings,
        .small = "-n 3 -r 1",
        .draw = draw_table,
    };
    return demo_main(&demo, argc, argv);
}
