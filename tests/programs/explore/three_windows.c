/* Atomicity, depth 3: the reader must see three different moments of the writer's life. */
#include "common.h"

static pthread_mutex_t mutex;
static atomic_int stage;

static void *advance(void *unused)
{
    lock(&mutex);
    for (int i = 1; i <= 8; i++)
        stage = i;
    unlock(&mutex);
    return unused;
}

int main(void)
{
    start(1, advance);
    if (MENDED)
        lock(&mutex);
    int a = stage;
    int b = stage;
    if (MENDED)
        unlock(&mutex);
    printf("%d %d\n", a, b);
    assert(a != 3 || b != 5);
    join_all();
}
