/* Deadlock: a thread cancelled in a wait has the mutex again, and nobody unlocks it. */
#include "common.h"

static pthread_mutex_t mutex;
static pthread_cond_t never;
static int waits;

static void tidy(void *unused)
{
    (void)unused;
    waits--;
    if (MENDED)
        unlock(&mutex);
}

static void *wait_for_ever(void *unused)
{
    lock(&mutex);
    waits++;
    pthread_cleanup_push(tidy, NULL);
    while (waits)
        pthread_cond_wait(&never, &mutex);
    pthread_cleanup_pop(true);
    return unused;
}

int main(void)
{
    start(1, wait_for_ever);
    pthread_cancel(threads[0]);
    lock(&mutex);
    printf("%d\n", waits);
    unlock(&mutex);
    join_all();
}
