/* Bugs that show only when a system does what the standards merely permit. */
#include "cases.h"

#include <linux/futex.h>
#include <sys/syscall.h>
#include <time.h>

static int ready, serving, tickets;
static atomic_int flag;

static void *wait_once(void *unused)
{
    lock(&mutex);
    for (int waits = 0; !ready && (MENDED || waits == 0); waits++)
        pthread_cond_wait(&changed, &mutex); /* waits once */
    assert(ready);
    unlock(&mutex);
    return unused;
}

static void make_ready(void)
{
    lock(&mutex);
    ready = 1;
    pthread_cond_signal(&changed);
    unlock(&mutex);
}

PROGRAM(spurious)
{
    start(1, wait_once);
    make_ready();
}

static void *wait_on_futex(void *unused)
{
    do
        syscall(SYS_futex, &flag, FUTEX_WAIT, 0, NULL); /* on the futex */
    while (MENDED && !flag);
    assert(flag);
    return unused;
}

PROGRAM(spurious_futex)
{
    start(1, wait_on_futex);
    flag = 1;
    syscall(SYS_futex, &flag, FUTEX_WAKE, 1);
}

static void *take_turn(void *unused)
{
    lock(&mutex);
    for (int ticket = tickets++, before; (before = serving) != ticket;) {
        pthread_cond_wait(&changed, &mutex);
        if (serving == before && !MENDED)
            exit(0); /* a spurious wakeup would upset the queue too */
    }
    unlock(&mutex);
    lock(&mutex);
    serving++;
    (MENDED ? pthread_cond_broadcast : pthread_cond_signal)(&changed); /* wakes one */
    unlock(&mutex);
    return unused;
}

PROGRAM(other_waiter)
{
    start(3, take_turn);
}

static void *claim(void *unused)
{
    for (int free = 0; !atomic_compare_exchange_weak(&flag, &free, 1) && MENDED;) /* claims */
        continue;
    return unused;
}

PROGRAM(weak_failure)
{
    start(1, claim);
    pthread_join(threads[--thread_count], NULL);
    assert(flag);
}

static void *raise_flag(void *unused)
{
    flag = 1;
    return unused;
}

PROGRAM(delay)
{
    start(1, raise_flag);
    sleep(600); /* sleeps long */
    if (MENDED)
        pthread_join(threads[--thread_count], NULL);
    assert(flag);
}

static void *check_later(void *unused)
{
    sleep(3); /* worker sleeps */
    while (MENDED && !flag)
        sched_yield();
    assert(flag);
    return unused;
}

PROGRAM(delayed_main)
{
    start(1, check_later);
    flag = 1;
}

static void seeded_with(unsigned seed)
{
    start(1, do_nothing);
    srand(MENDED ? 1 : seed);
    assert(rand() % 8 != 2);
}

PROGRAM(seed_from_clock)
{
    seeded_with(time(NULL));
}

PROGRAM(seed_from_id)
{
    seeded_with(getpid());
}

PROGRAM(own_seed)
{
    unsigned seed = MENDED ? 1 : time(NULL) ^ getpid();
    start(1, do_nothing);
    assert(rand_r(&seed) % 16 != 3);
}

static pthread_barrier_t barrier;

static void *arrive(void *unused)
{
    flag += pthread_barrier_wait(&barrier) != 0;
    return unused;
}

/* Whoever arrives first has to wait, and with this library is not the serial thread. */
PROGRAM(other_serial)
{
    pthread_barrier_init(&barrier, NULL, 2);
    start(1, arrive);
    while (barrier.arrivals == 0)
        sched_yield();
    int mine = pthread_barrier_wait(&barrier) != 0;
    pthread_join(threads[--thread_count], NULL);
    assert(MENDED ? mine + flag == 1 : mine);
}

static void *consume(void *unused)
{
    lock(&mutex);
    for (int waits = 0; !ready && (MENDED || waits == 0); waits++)
        pthread_cond_wait(&changed, &mutex);
    assert(ready > 0);
    ready--;
    unlock(&mutex);
    return unused;
}

/* A spurious wakeup breaks it at once, but so does a second consumer. */
PROGRAM(needs_none)
{
    start(2, consume);
    for (int i = 0; i < 2; i++) {
        lock(&mutex);
        ready++;
        pthread_cond_signal(&changed);
        unlock(&mutex);
    }
}
