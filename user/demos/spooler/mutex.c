/* Nobody can see `next_free` between our choice and our moving it on. */
#include "spooler.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static int queue[JOB_LIMIT];
static int next_free;

static void submit(int job)
{
    pthread_mutex_lock(&mutex);
    int slot = next_free;
    has_chosen(slot);
    queue[slot] = job;
    next_free = slot + 1;
    pthread_mutex_unlock(&mutex);
}

static int job_at(int place)
{
    return queue[place];
}

void with_mutex(void)
{
    run_spooler(submit, job_at);
}
