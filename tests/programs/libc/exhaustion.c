/* Runs out of memory by malloc and by threads, twice over, and carries on. */
#include "expect.h"

static sem_t go;

static void *wait_to_go(void *unused)
{
    sem_wait(&go);
    return unused;
}

static long threads_until_refused(void)
{
    static pthread_t threads[5000];
    long count = 0;
    int error;
    while ((error = pthread_create(&threads[count], NULL, wait_to_go, NULL)) == 0)
        count++;
    EXPECT(error, EAGAIN);
    for (long i = 0; i < count; i++)
        sem_post(&go);
    for (long i = 0; i < count; i++)
        finish(threads[i]);
    return count;
}

int main(void)
{
    for (int round = 0; round < 2; round++) {
        void **chain = NULL;
        long bytes = 0;
        for (long size = 100000; size >= 10; size /= 10) {
            for (void **link; (link = malloc(size)) != NULL; chain = link, bytes += size)
                *link = chain;
            EXPECT(errno, ENOMEM);
        }
        long while_full = threads_until_refused();
        while (chain) {
            void **next = *chain;
            free(chain);
            chain = next;
        }
        printf("%ld %ld %ld\n", bytes >> 20, while_full, threads_until_refused());
    }
}
