/* Correct, and with many orders in which its lock can be taken: a measure of the search's speed. */
#include "../explore/common.h"

#ifndef THREADS
#define THREADS 3
#define ROUNDS 4
#endif

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static int counter;

static void *add(void *unused)
{
    for (int round = 0; round < ROUNDS; round++) {
        lock(&mutex);
        counter++;
        unlock(&mutex);
    }
    return unused;
}

int main(void)
{
    start(THREADS, add);
    join_all();
    assert(counter == THREADS * ROUNDS);
    return 0;
}
