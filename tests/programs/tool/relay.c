/* Threads on different CPUs pass a turn round by busy-waiting, with no pause instruction, as a
 * student would. */
#include <interlock.h>
#include <pthread.h>
#include <stdatomic.h>

enum { THREADS = 4, ROUNDS = 5 };
static atomic_long turn;

static void *run(void *me)
{
    il_thread_set_affinity(il_thread_self(), 1U << (long)me % il_startup.cpu_count);
    for (long round = 0; round < ROUNDS; round++, turn++)
        while (turn != round * THREADS + (long)me)
            continue;
    return NULL;
}

int main(void)
{
    pthread_t threads[THREADS];
    for (long i = 0; i < THREADS; i++)
        pthread_create(&threads[i], NULL, run, (void *)i);
    for (long i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    return (int)turn;
}
