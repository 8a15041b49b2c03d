/* Atomicity: an increment is a read and a write. */
#include "common.h"

#ifndef ROUNDS
#define ROUNDS 2
#endif

static pthread_mutex_t mutex;
static int counter;

static void *add(void *unused)
{
    for (int i = 0; i < ROUNDS; i++) {
        if (MENDED)
            lock(&mutex);
        counter++;
        if (MENDED)
            unlock(&mutex);
    }
    return unused;
}

int main(void)
{
    start(2, add);
    join_all();
    printf("%d\n", counter);
#ifndef UNCHECKED
    assert(counter == 2 * ROUNDS);
#endif
}
