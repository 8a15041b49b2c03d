/* WRONG: two clients read the same `next_free`, and one job overwrites the other. The queue looks
 * perfectly sound afterwards, so the printer notices nothing. */
#include "spooler.h"

static int queue[JOB_LIMIT];
static int next_free;

static void submit(int job)
{
    int slot = next_free;
    has_chosen(slot);
    queue[slot] = job;
    next_free = slot + 1;
}

static int job_at(int place)
{
    return queue[place];
}

void racy(void)
{
    run_spooler(submit, job_at);
}
