/* crowd COUNT: prints the time and the memory that a thread costs among so many. */
#include "expect.h"

#include <interlock.h>

static pthread_barrier_t all_there;

static void *meet(void *unused)
{
    pthread_barrier_wait(&all_there);
    pthread_barrier_wait(&all_there);
    return unused;
}

static pthread_t threads[2000];

/* With stacks of a size that nobody wants again, so that it favours neither measurement. */
static void fill_stack_cache(void)
{
    pthread_attr_t small;
    pthread_attr_init(&small);
    pthread_attr_setstacksize(&small, PTHREAD_STACK_MIN);
    pthread_barrier_init(&all_there, NULL, 64);
    for (int i = 0; i < 64; i++)
        EXPECT(pthread_create(&threads[i], &small, meet, NULL), 0);
    for (int i = 0; i < 64; i++)
        finish(threads[i]);
}

static void *stand_by(void *unused)
{
    pause();
    return unused;
}

int main(int argc, char **argv)
{
    fill_stack_cache();
    for (int i = 0; i < 128; i++) /* these use up the kernel stacks that are mapped at boot */
        start(stand_by, NULL);
    EXPECT(argc, 2);
    long count = atol(argv[1]);
    long free_before = sysconf(_SC_AVPHYS_PAGES);
    il_time began = il_now();
    pthread_barrier_init(&all_there, NULL, count + 1);
    for (long i = 0; i < count; i++)
        threads[i] = start(meet, NULL);
    pthread_barrier_wait(&all_there);
    long used = free_before - sysconf(_SC_AVPHYS_PAGES);
    pthread_barrier_wait(&all_there);
    for (long i = 0; i < count; i++)
        finish(threads[i]);
    printf("%ld %ld %ld\n", count, (long)(il_now() - began) / count, used * IL_PAGE_SIZE / count);
}
