/* The README's philosophers: an ordinary POSIX program. With -DORDERED it cannot deadlock. */
#include <pthread.h>
#include <unistd.h>

enum { SEATS = 3, MEALS = 2 };
static pthread_mutex_t forks[SEATS];

static void *philosopher(void *seat)
{
    long first = (long)seat, second = (first + 1) % SEATS;
#ifdef ORDERED
    if (second == 0) {
        second = first;
        first = 0;
    }
#endif
    for (int meal = 0; meal < MEALS; meal++) {
        pthread_mutex_lock(&forks[first]);
        pthread_mutex_lock(&forks[second]);
        for (int bite = 0; bite < 300000; bite++)
            continue;
        pthread_mutex_unlock(&forks[second]);
        pthread_mutex_unlock(&forks[first]);
        usleep(500); /* think */
    }
    return NULL;
}

int main(void)
{
    pthread_t threads[SEATS];
    for (int seat = 0; seat < SEATS; seat++)
        pthread_mutex_init(&forks[seat], NULL);
    for (long seat = 0; seat < SEATS; seat++)
        pthread_create(&threads[seat], NULL, philosopher, (void *)seat);
    for (int seat = 0; seat < SEATS; seat++)
        pthread_join(threads[seat], NULL);
}
