/* Clients claim the next slot of a print queue. */
#include "spooler.h"

static int clients = 3, rounds = 2;
static void (*submit_job)(int job);

void has_chosen(int slot)
{
    narrate("chooses slot %d", slot);
    let_others_step();
}

static void client(int number)
{
    for (int round = 0; round < rounds; round++) {
        int job = number * rounds + round + 1;
        submit_job(job);
        narrate("has submitted job %d", job);
    }
}

void run_spooler(void (*submit)(int job), int (*job_at)(int place))
{
    static bool printed[JOB_LIMIT + 1];
    int jobs = clients * rounds;
    submit_job = submit;
    start_workers("client", client, clients);
    join_workers();
    for (int place = 0; place < jobs && job_at(place); place++) {
        require(!printed[job_at(place)], "job %d is printed twice", job_at(place));
        printed[job_at(place)] = true;
    }
    for (int job = 1; job <= jobs; job++)
        require(printed[job], "job %d was submitted and is never printed", job);
    held("each of %d jobs has a slot of its own", jobs);
}

static const struct variant variants[] = {
    {"mutex", with_mutex, RIGHT, "choose and fill under one lock", 0},
    {"fetch-add", with_fetch_add, RIGHT, "one instruction hands out each slot once", 0},
    {"append", with_append, RIGHT, "a lock-free list instead of slots", 0},
    {"racy", racy, WRONG, "two clients choose the same slot", 0},
    {0},
};

static const struct setting settings[] = {
    {'n', "clients", &clients, 1, 32, "threads that print"},
    {'r', "rounds", &rounds, 1, JOB_LIMIT / 32, "jobs from each"},
    {0},
};

int main(int argc, char **argv)
{
    static const struct demo demo = {
        .shows = "Finding a free slot, or seat, and taking it must be one step.",
        .variants = variants,
        .settings = settings,
        .small = "-n 2 -r 2",
    };
    return demo_main(&demo, argc, argv);
}
