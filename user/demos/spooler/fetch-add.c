/* Only the choice has to be atomic. After it the slot is ours alone, and needs no lock. (A printer
 * that ran meanwhile would also need to be told when the slot is filled.) */
#include "spooler.h"

static int queue[JOB_LIMIT];
static atomic_int next_free;

static void submit(int job)
{
    int slot = atomic_fetch_add(&next_free, 1);
    has_chosen(slot);
    queue[slot] = job;
}

static int job_at(int place)
{
    return queue[place];
}

void with_fetch_add(void)
{
    run_spooler(submit, job_at);
}
