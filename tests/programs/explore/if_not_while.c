/* Atomicity: another consumer can take the item between the signal and the waking. */
#include "common.h"

static pthread_mutex_t mutex;
static pthread_cond_t filled;
static int items;

static void *consume(void *unused)
{
    lock(&mutex);
    for (bool first = true; items == 0 && (first || MENDED); first = false)
        pthread_cond_wait(&filled, &mutex);
    assert(items > 0);
    items--;
    unlock(&mutex);
    return unused;
}

int main(void)
{
    start(2, consume);
    for (int i = 0; i < 2; i++) {
        lock(&mutex);
        items++;
        pthread_cond_signal(&filled);
        unlock(&mutex);
    }
    join_all();
}
