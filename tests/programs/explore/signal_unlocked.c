/* Lost wakeup: the flag is set and signalled without the mutex. */
#include "common.h"

static pthread_mutex_t mutex;
static pthread_cond_t changed;
static atomic_bool ready;

static void *announce(void *unused)
{
    if (MENDED)
        lock(&mutex);
    ready = true;
    pthread_cond_signal(&changed);
    if (MENDED)
        unlock(&mutex);
    return unused;
}

int main(void)
{
    start(1, announce);
    lock(&mutex);
    while (!ready)
        pthread_cond_wait(&changed, &mutex);
    unlock(&mutex);
    join_all();
}
