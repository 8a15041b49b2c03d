/* Correct programs, about which a verdict has to say what it assumed, or to keep from an alarm. */
#include "cases.h"

#include <sched.h>
#include <time.h>

static atomic_int flag;
static sem_t units;
static long sums[2];

static void *raise_flag(void *unused)
{
    flag = 1;
    return unused;
}

PROGRAM(plain)
{
    start(2, raise_flag);
}

PROGRAM(alone)
{
    flag = 1;
}

PROGRAM(relaxed)
{
    start(1, raise_flag);
    (void)atomic_load_explicit(&flag, memory_order_relaxed); /* relaxed */
}

PROGRAM(prioritized)
{
    start(1, raise_flag);
    pthread_setschedparam(threads[0], SCHED_FIFO, &(struct sched_param){1}); /* priority */
}

PROGRAM(odd_assembly)
{
    start(1, raise_flag);
    __asm__ volatile(".byte 0x90"); /* bytes */
}

PROGRAM(reading)
{
    start(1, raise_flag);
    getchar(); /* reads */
}

PROGRAM(unjoined)
{
    start(1, raise_flag);
    thread_count = 0;
}

PROGRAM(endless)
{
    for (;;) {
        start(1, raise_flag);
        pthread_join(threads[--thread_count], NULL);
        printf("%9000d\n", 0); /* which uses up the bound sooner */
    }
}

PROGRAM(seeded)
{
    srand(time(NULL));
    start(1 + rand() % 2, raise_flag);
}

PROGRAM(fixed_seed)
{
    srand(time(NULL) > 0);
    start(1 + rand() % 2, raise_flag);
}

static void *draw_and_print(void *unused)
{
    printf("%d\n", rand() < 0);
    return unused;
}

PROGRAM(shared_generator_and_stream)
{
    start(2, draw_and_print);
}

/* ---- Watchdogs ---- */

static void *work_then_post(void *id)
{
    sleep(2);
    for (int i = 0; i < 6000; i++) {
        lock(&mutex);
        sums[0] += (long)id;
        unlock(&mutex);
    }
    flag = 1;
    sem_post(&units);
    return NULL;
}

static void start_work(void)
{
    sem_init(&units, 0, 0);
    start(1, work_then_post);
}

static void *bark(void *unused)
{
    sleep(30); /* watchdog */
    abort();
    return unused;
}

PROGRAM(sleeping_watchdog)
{
    pthread_t dog;
    pthread_create(&dog, NULL, bark, NULL);
    start_work();
}

PROGRAM(timed_watchdog)
{
    start_work();
    assert(sem_timedwait(&units, &(struct timespec){time(NULL) + 10, 0}) == 0); /* timeout */
}

PROGRAM(counting_watchdog)
{
    start_work();
    for (int seconds = 0; !flag; seconds++) {
        assert(seconds < 10);
        sleep(1);
    }
}

PROGRAM(watching_watchdog)
{
    time_t began = time(NULL);
    start(1, raise_flag);
    while (!flag) {
        assert(time(NULL) < began + 10);
        sched_yield();
    }
}

/* ---- Idle workers ---- */

static void *wait_for_all_of_us(void *unused)
{
    lock(&mutex);
    sem_wait(&units);
    unlock(&mutex);
    return unused;
}

static void *wait_for_a_job(void *unused)
{
    lock(&mutex);
    while (!flag)
        pthread_cond_wait(&changed, &mutex);
    unlock(&mutex);
    return unused;
}

static void leave_idle(void *(*worker)(void *))
{
    sem_init(&units, 0, 0);
    start(2, worker);
    sleep(1);
    thread_count = 0;
}

PROGRAM(idle_in_a_queue)
{
    leave_idle(wait_for_all_of_us);
}

PROGRAM(idle_on_a_condition)
{
    leave_idle(wait_for_a_job);
}

static void *borrow(void *number)
{
    return (void *)(long)*(int *)number; /* borrows */
}

PROGRAM(ended_block)
{
    {
        int inner = 1;
        pthread_create(&threads[0], NULL, borrow, &inner);
    }
    pthread_join(threads[0], NULL);
}

PROGRAM(living_block)
{
    for (int round = 0; round < 2; round++) {
        int inner = round;
        pthread_create(&threads[0], NULL, borrow, &inner);
        pthread_join(threads[0], NULL);
    }
}
