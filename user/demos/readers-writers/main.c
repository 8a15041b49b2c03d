/* Readers may share a database, but a writer needs it alone. */
#include "database.h"

/* Not a solution of its own: readers-first.c, with readers that never pause. */
void starve(void)
{
    greedy = true;
    readers_first();
}

static const struct variant variants[] = {
    {"readers-first", readers_first, RIGHT, "the first reader locks for all of them", 0},
    {"writers-first", writers_first, RIGHT, "a waiting writer holds new readers back", 0},
    {"fair", with_fairness, RIGHT, "everybody passes one turnstile, in order", 0},
    {"list", with_list, RIGHT, "a sorted list under a mutex, then a rwlock", 0},
    {"serializer", with_serializer, RIGHT, "a queue and two crowds, and no signal", 0},
    {"path", with_path, RIGHT, "a path expression states the allowed orders", 0},
    {"unsynchronized", unsynchronized, WRONG, "a writer walks in on the readers", 0},
    {"starve", starve, WRONG, "under readers-first, a writer never gets in", "-W 1"},
    {0},
};

static const struct setting settings[] = {
    {'R', "readers", &reader_count, 1, THREAD_LIMIT, "threads that read"},
    {'W', "writers", &writer_count, 1, THREAD_LIMIT, "threads that write"},
    {'r', "rounds", &rounds, 1, 1000000, "visits by each"},
    {'g', "greedy", &greedy, 0, 0, "the scenario of `starve`, for any variant"},
    {0},
};

int main(int argc, char **argv)
{
    static const struct demo demo = {
        .shows = "Exclusion between kinds of threads, and who has to wait for whom.",
        .variants = variants,
        .settings = settings,
        .small = "-R 2 -W 2 -r 1",
        .draw = draw_database,
    };
    return demo_main(&demo, argc, argv);
}
