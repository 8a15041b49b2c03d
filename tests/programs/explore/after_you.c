/* Livelock: each puts its first lock back and tries again, in step with the other. */
#include "common.h"

static pthread_mutex_t mutexes[2];

static void *take_both(void *id)
{
    long first = MENDED ? 0 : (long)id;
    for (;;) {
        lock(&mutexes[first]);
        if (pthread_mutex_trylock(&mutexes[!first]) == 0)
            break;
        unlock(&mutexes[first]);
    }
    unlock(&mutexes[!first]);
    unlock(&mutexes[first]);
    return NULL;
}

int main(void)
{
    start(2, take_both);
    join_all();
}
