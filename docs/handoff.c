/* For the walk in debugging.md: main does P before the producer has done V. */
#include <interlock.h>
#include <pthread.h>

static il_handle items;

static void *produce(void *unused)
{
    il_semaphore_up(items);
    return unused;
}

int main(void)
{
    pthread_t producer;
    items = il_semaphore_create("items", 0);
    il_thread_set_priority(il_thread_self(), IL_PRIORITY_DEFAULT, IL_FIFO); /* no time slices */
    pthread_create(&producer, NULL, produce, NULL);
    il_semaphore_down(items);
}
