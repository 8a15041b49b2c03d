/* Race: without the second barrier, a fast thread overwrites what a slow one still reads. */
#include "common.h"

static pthread_barrier_t barrier;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static int *cells;

static void prepare(void)
{
    cells = calloc(3, sizeof *cells);
    pthread_barrier_init(&barrier, NULL, 3);
}

static void *iterate(void *id)
{
    pthread_once(&once, prepare);
    for (int round = 1; round <= 2; round++) {
        cells[(long)id] = round;
        pthread_barrier_wait(&barrier);
        assert(cells[((long)id + 1) % 3] >= round);
        if (MENDED)
            pthread_barrier_wait(&barrier);
    }
    return NULL;
}

int main(void)
{
    start(3, iterate);
    join_all();
}
