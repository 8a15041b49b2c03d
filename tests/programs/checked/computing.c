/* Two threads make a million accesses between one synchronization and the next. */
#include "../explore/common.h"

enum { LENGTH = 50000, PASSES = 10 };

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static int numbers[2][LENGTH];
static long total;

static void *compute(void *me)
{
    int *own = numbers[(long)me];
    for (int pass = 0; pass < PASSES; pass++)
        for (int i = 0; i < LENGTH; i++)
            own[i] += i;
    lock(&mutex);
    total += own[LENGTH - 1];
    unlock(&mutex);
    return NULL;
}

/* With an argument it works for longer, and prints the microseconds that this took. */
int main(int argc, char **argv)
{
    (void)argv;
    il_time began = argc > 1 ? il_now() : 0;
    for (int round = 0; round < (argc > 1 ? 20 : 1); round++) {
        thread_count = 0;
        start(2, compute);
        join_all();
    }
    if (argc > 1)
        printf("%ld\n", (long)((il_now() - began) / IL_MICROSECOND));
    return 0;
}
