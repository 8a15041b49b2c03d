/* Prints the order in which three threads got on, how many updates survived, and the time. */
#include <pthread.h>
#include <stdio.h>
#include <time.h>

static volatile long counter;

static void *count(void *name)
{
    for (int part = 0; part < 8; part++) {
        for (int i = 0; i < 10000; i++)
            counter++;
        putchar(*(char *)name);
    }
    return NULL;
}

int main(void)
{
    pthread_t threads[3];
    for (int i = 0; i < 3; i++)
        pthread_create(&threads[i], NULL, count, &"abc"[i]);
    for (int i = 0; i < 3; i++)
        pthread_join(threads[i], NULL);
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    printf(" %ld %d\n%ld.%09ld\n", counter, getchar(), now.tv_sec, now.tv_nsec);
    return 0;
}
