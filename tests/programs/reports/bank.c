/* Two transfers that take their locks in opposite orders. Tests find lines by their comments. */
#include <pthread.h>
#include <stdio.h>

struct account {
    long balance;
    pthread_mutex_t lock;
};

static struct account accounts[2];
static pthread_barrier_t both_hold_one;

static void *transfer(void *argument)
{
    long from = (long)argument;
    pthread_mutex_lock(&accounts[from].lock);  /* first */
    pthread_barrier_wait(&both_hold_one);      /* meet */
    pthread_mutex_lock(&accounts[!from].lock); /* second */
    return NULL;
}

int main(void)
{
    pthread_t threads[2];
    pthread_barrier_init(&both_hold_one, NULL, 2); /* start */
    printf("opening\n");
    for (long i = 0; i < 2; i++)
        pthread_create(&threads[i], NULL, transfer, (void *)i);
    pthread_join(threads[0], NULL); /* join */
    return 0;
}
