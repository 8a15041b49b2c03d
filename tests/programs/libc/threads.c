/* Creating, joining, attributes, keys and once. */
#include "expect.h"

#include <limits.h>

static sem_t go, done;
static __thread int own = 7;
static __thread _Alignas(256) char aligned[300];

static void *echo(void *argument)
{
    EXPECT(own++, 7);
    EXPECT(aligned[299]++, 0);
    EXPECT((uintptr_t)aligned % 256, 0);
    errno = EPIPE;
    pthread_exit(argument);
}

static void results_and_own_variables(void)
{
    errno = 0;
    for (long i = 0; i < 3; i++)
        EXPECT(finish(start(echo, (void *)i)), i);
    EXPECT(own, 7);
    EXPECT(errno, 0);
    EXPECT(pthread_join(pthread_self(), NULL), EDEADLK);
}

static void *wait_then_report(void *argument)
{
    sem_wait(&go);
    sem_post(&done);
    return argument;
}

static void detaching(void)
{
    for (int i = 0; i < 50; i++) {
        pthread_t thread = start(wait_then_report, NULL);
        EXPECT(pthread_tryjoin_np(thread, NULL), EBUSY);
        EXPECT(pthread_detach(thread), 0);
        EXPECT(pthread_detach(thread), EINVAL);
        EXPECT(pthread_join(thread, NULL), EINVAL);
        sem_post(&go);
        sem_wait(&done);
    }
}

static void *use_stack(void *size)
{
    volatile char *room = alloca((size_t)size);
    for (size_t i = (size_t)size; i > 0; i -= 1024)
        room[i - 1] = 1;
    return (void *)((uintptr_t)&size / 16 * 16);
}

static void attributes(void)
{
    static _Alignas(4096) char stack[1 << 17];
    pthread_attr_t wanted;
    pthread_t thread;
    size_t size;
    EXPECT(pthread_attr_init(&wanted), 0);
    EXPECT(pthread_attr_setstacksize(&wanted, PTHREAD_STACK_MIN - 1), EINVAL);
    EXPECT(pthread_attr_setdetachstate(&wanted, 99), EINVAL);
    EXPECT(pthread_attr_setinheritsched(&wanted, 99), EINVAL);
    EXPECT(pthread_attr_setschedpolicy(&wanted, 99), EINVAL);
    EXPECT(pthread_attr_setscope(&wanted, PTHREAD_SCOPE_PROCESS), ENOTSUP);
    EXPECT(pthread_attr_setguardsize(&wanted, 20000), 0);
    EXPECT((pthread_attr_getguardsize(&wanted, &size), size), 20000);
    EXPECT(pthread_attr_setstacksize(&wanted, 5 << 20), 0);
    EXPECT(pthread_create(&thread, &wanted, use_stack, (void *)(4L << 20)), 0);
    finish(thread);
    EXPECT(pthread_attr_setstack(&wanted, stack, sizeof stack), 0);
    EXPECT(pthread_create(&thread, &wanted, use_stack, (void *)4096), 0);
    EXPECT((uintptr_t)finish(thread) - (uintptr_t)stack < sizeof stack, true);
}

static pthread_key_t key;
static atomic_int destroyed;

static void set_again(void *value)
{
    EXPECT(pthread_getspecific(key), NULL);
    destroyed++;
    pthread_setspecific(key, (char *)value - 1);
}

static void *use_key(void *argument)
{
    EXPECT(pthread_getspecific(key), NULL);
    pthread_setspecific(key, (void *)3);
    return argument;
}

static void keys(void)
{
    EXPECT(pthread_key_create(&key, set_again), 0);
    EXPECT(pthread_setspecific(key, &key), 0);
    run_team(4, use_key);
    EXPECT(destroyed, 4 * 3);
    EXPECT(pthread_getspecific(key), &key);
    EXPECT(pthread_key_delete(key), 0);
    EXPECT(pthread_key_create(&key, NULL), 0);
    EXPECT(pthread_getspecific(key), NULL);
    int made = 1;
    while (pthread_key_create(&key, NULL) == 0)
        made++;
    EXPECT(made, PTHREAD_KEYS_MAX);
}

static int initialized;

static void initialize(void)
{
    usleep(2000);
    initialized++;
}

static void *need_initialized(void *argument)
{
    static pthread_once_t flag = PTHREAD_ONCE_INIT;
    pthread_once(&flag, initialize);
    EXPECT(initialized, 1);
    return argument;
}

static void once(void)
{
    run_team(6, need_initialized);

    static pthread_once_t again;
    for (int round = 2; round <= 3; round++) {
        again = PTHREAD_ONCE_INIT;
        pthread_once(&again, initialize);
        EXPECT(initialized, round);
    }
}

static void *measure_own_stack(void *argument)
{
    pthread_attr_t own;
    void *base;
    size_t size;
    EXPECT(pthread_getattr_np(pthread_self(), &own), 0);
    pthread_attr_getstack(&own, &base, &size);
    EXPECT((uintptr_t)&argument - (uintptr_t)base < size, true);
    return (void *)size;
}

static void a_stack_has_the_size_asked_for(void)
{
    pthread_attr_t small;
    pthread_t thread;
    pthread_attr_init(&small);
    pthread_attr_setstacksize(&small, 20480);
    EXPECT(pthread_create(&thread, &small, measure_own_stack, NULL), 0);
    EXPECT(finish(thread), 20480);
}

static void *outlive_main(void *main_thread)
{
    printf("main gave %ld\n", finish((pthread_t)main_thread));
    return NULL;
}

static void farewell(void)
{
    printf("the last thread ran atexit");
}

__attribute__((constructor)) static void before_main(void)
{
    sem_init(&go, 0, 0);
    sem_init(&done, 0, 0);
    puts("constructor");
}

int main(void)
{
    RUN(a_stack_has_the_size_asked_for); /* first, or glibc may reuse a larger one */
    RUN(results_and_own_variables);
    RUN(detaching);
    RUN(attributes);
    RUN(keys);
    RUN(once);
    atexit(farewell);
    start(outlive_main, (void *)pthread_self());
    pthread_exit((void *)42);
}
