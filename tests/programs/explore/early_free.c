/* Order: the memory is freed once the thread says that it has begun. */
#include "common.h"

static sem_t begun;
static int *shared;

static void *use(void *unused)
{
    if (!MENDED)
        sem_post(&begun);
    sched_yield();
    *shared = 1;
    sem_post(&begun);
    return unused;
}

int main(void)
{
    shared = malloc(sizeof *shared);
    start(1, use);
    sem_wait(&begun);
    free(shared);
    join_all();
}
