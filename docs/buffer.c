/* The tutorial's bounded buffer, on the kernel's own semaphores. It has a bug. */
#include <interlock.h>
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

#define P il_semaphore_down
#define V il_semaphore_up

enum { SLOTS = 2, ITEMS = 3 };
static int slots[SLOTS], in, out;
static il_handle empty, full, mutex;

static void *producer(void *unused)
{
    for (int item = 1; item <= ITEMS; item++) {
        P(empty);
        P(mutex);
        slots[in++ % SLOTS] = item;
        V(mutex);
        V(full);
    }
    return unused;
}

static void *consumer(void *unused)
{
    for (int i = 0; i < ITEMS; i++) {
        usleep(1000); /* it is the slower one */
        P(mutex);
        P(full);
        int item = slots[out++ % SLOTS];
        V(mutex);
        V(empty);
        printf("%d\n", item);
    }
    return unused;
}

int main(void)
{
    empty = il_semaphore_create("empty", SLOTS);
    full = il_semaphore_create("full", 0);
    mutex = il_semaphore_create("mutex", 1);
    pthread_t threads[2];
    pthread_create(&threads[0], NULL, producer, NULL);
    pthread_create(&threads[1], NULL, consumer, NULL);
    for (int i = 0; i < 2; i++)
        pthread_join(threads[i], NULL);
}
