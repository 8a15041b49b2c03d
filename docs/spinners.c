/* For the walk in debugging.md: two threads that only the timer can part from their CPU. */
#include <pthread.h>
#include <stdatomic.h>

static atomic_int started;

static void *spin(void *unused)
{
    for (started++; started > 0;)
        continue;
    return unused;
}

int main(void)
{
    pthread_t other;
    pthread_create(&other, NULL, spin, NULL);
    spin(NULL);
}
