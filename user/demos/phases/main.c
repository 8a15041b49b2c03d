/* Threads work in phases: barrier, fork and join, eventcount. */
#include "phases.h"

enum { THREAD_LIMIT = 16, PHASE_LIMIT = 24 };

int threads = 3, phases = 3;

static atomic_int finished[PHASE_LIMIT];
static int results[PHASE_LIMIT][THREAD_LIMIT]; /* plain data, handed from one phase to the next */

void work(int thread, int phase)
{
    require(phase == 0 || peek(&finished[phase - 1]) == threads,
            "%s began phase %d while phase %d was unfinished", self->name, phase, phase - 1);
    dawdle();
    results[phase][thread] = 1 + (phase == 0 ? 0 : results[phase - 1][(thread + 1) % threads]);
    narrate("finishes phase %d", phase);
    tally(&finished[phase], 1);
}

static void run_and_check(const char *title, void (*solution)(void))
{
    report("%s:", title);
    solution();
    for (int thread = 0; thread < threads; thread++)
        require(results[phases - 1][thread] == phases, "a result was used before it was made");
    for (int phase = 0; phase < phases; phase++) {
        poke(&finished[phase], 0);
        for (int thread = 0; thread < threads; thread++)
            results[phase][thread] = 0;
    }
}

static void run(void)
{
    run_and_check("Fork and join", with_fork_join);
    run_and_check("A barrier", with_barrier);
    run_and_check("An eventcount and a sequencer", with_eventcount);
    held("in none of the three did a thread begin one of %d phases early", phases);
}

static const struct setting settings[] = {
    {'n', "threads", &threads, 1, THREAD_LIMIT, "threads in each phase"},
    {'r', "phases", &phases, 1, PHASE_LIMIT, "how many phases"},
    {0},
};

int main(int argc, char **argv)
{
    static const struct demo demo = {
        .shows = "Nobody may begin a phase before all have finished the last one: three ways.",
        .run = run,
        .settings = settings,
        .small = "-n 2 -r 2",
    };
    return demo_main(&demo, argc, argv);
}
