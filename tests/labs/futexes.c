/* The grader's checks of the C library's mutex and condition variable:  futexes.c CHECK [SEAL]
 *
 * `explore` takes pthread_mutex_lock and its kin on trust, as single steps. So this has their
 * source compiled in, and each atomic in them becomes a step. spec_futexes.c has the rest of the
 * contract; here are the real kernel, and the race detector. */
#include <assert.h>
#include <errno.h>
#include <interlock.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "own_sync.h"

#define expect(condition, complaint) ((condition) ? (void)0 : (puts("FAILED: " complaint), exit(1)))

static pthread_mutex_t the_mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t the_condition = PTHREAD_COND_INITIALIZER;
static pthread_t the_threads[3];
static int thread_total, visits, tokens;
static _Atomic il_handle newest;

static void start_a_thread(void *(*function)(void *))
{
    pthread_create(&the_threads[thread_total++], NULL, function, NULL);
}

static void join_all(void)
{
    while (thread_total > 0)
        pthread_join(the_threads[--thread_total], NULL);
}

static struct il_thread_info info_of(il_handle thread)
{
    struct il_thread_info info;
    il_thread_info(thread, &info);
    return info;
}

/* With a higher priority on the only CPU, the new thread has gone as far as it can on return. One
 * that spins instead of sleeping never lets us return, and the run times out. */
static il_handle start_and_let_block(void *(*function)(void *))
{
    newest = IL_NO_HANDLE;
    start_a_thread(function);
    while (newest == IL_NO_HANDLE)
        il_yield();
    il_thread_set_priority(newest, IL_PRIORITY_DEFAULT + 1, IL_FIFO);
    uint64_t calls = info_of(newest).system_calls;
    il_sleep(2 * IL_MILLISECOND);
    expect(info_of(newest).state == IL_THREAD_BLOCKED && info_of(newest).system_calls == calls,
           "a waiting thread does not stay asleep");
    return newest;
}

static struct timespec in_a_millisecond(void)
{
    il_time when = il_now() + IL_MILLISECOND;
    return (struct timespec){(time_t)(when / IL_SECOND), (long)(when % IL_SECOND)};
}

static void introduce_myself(void)
{
    if (!il_exploring())
        newest = il_thread_self();
}

static void *visit_mutex(void *unused)
{
    introduce_myself();
    own_lock(&the_mutex);
    visits++;
    own_unlock(&the_mutex);
    return unused;
}

static void *visit_bare_lock(void *unused)
{
    if (!lock_try(&the_mutex.header))
        own_lock_wait(&the_mutex.header, IL_FOREVER, 0);
    visits++;
    lock_release(&the_mutex.header);
    return unused;
}

static void check_exclusion(void)
{
    for (int i = 0; i < 3; i++)
        start_a_thread(visit_bare_lock);
    join_all();
    expect(visits == 3, "an update under the lock was lost");
}

static void check_sleeping(void)
{
    own_lock(&the_mutex);
    start_and_let_block(visit_mutex);
    start_and_let_block(visit_mutex);
    own_unlock(&the_mutex);
    join_all();
    expect(visits == 2, "a waiter did not get the mutex");
}

static void is_free_of_charge(void)
{
    uint64_t before = info_of(il_thread_self()).system_calls;
    for (int i = 0; i < 100; i++)
        visit_mutex(NULL);
    expect(info_of(il_thread_self()).system_calls - before < 5,
           "a mutex that nobody else wants makes system calls");
}

static void lends_priority(void)
{
    the_mutex.attributes.protocol = PTHREAD_PRIO_INHERIT;
    own_lock(&the_mutex);
    start_and_let_block(visit_mutex);
    expect(info_of(il_thread_self()).priority == IL_PRIORITY_DEFAULT + 1,
           "the holder does not inherit: the futex wait must name the owner, with `inherit`");
    own_unlock(&the_mutex);
    join_all();
}

static void *try_until_late(void *unused)
{
    struct timespec when = in_a_millisecond();
    expect(own_clocklock(&the_mutex, CLOCK_MONOTONIC, &when) == ETIMEDOUT,
           "a timed lock of a held mutex did not time out");
    return unused;
}

static void check_timeouts(void)
{
    own_lock(&the_mutex);
    start_and_let_block(visit_mutex);
    start_a_thread(try_until_late);
    pthread_join(the_threads[--thread_total], NULL);
    struct timespec when = in_a_millisecond();
    expect(own_clockwait(&the_condition, &the_mutex, CLOCK_MONOTONIC, &when) == ETIMEDOUT,
           "a timed wait that nobody signals did not time out");
    expect(lock_owner(&the_mutex.header) == il_thread_id(), "a wait must return with the mutex");
    own_unlock(&the_mutex);
    join_all();
}

static void *take_token(void *unused)
{
    introduce_myself();
    own_lock(&the_mutex);
    while (tokens == 0) {
        own_wait(&the_condition, &the_mutex);
        expect(lock_owner(&the_mutex.header) == il_thread_id(),
               "a wait returned without the mutex");
    }
    tokens--;
    own_unlock(&the_mutex);
    return unused;
}

static void start_takers(void)
{
    for (int i = 0; i < 2; i++)
        il_exploring() ? start_a_thread(take_token) : (void)start_and_let_block(take_token);
}

static void check_signal(void)
{
    start_takers();
    for (int i = 0; i < 2; i++) {
        own_lock(&the_mutex);
        tokens++;
        own_signal(&the_condition);
        own_unlock(&the_mutex);
    }
    join_all();
}

static void check_broadcast(void)
{
    start_takers();
    own_lock(&the_mutex);
    tokens = 2;
    own_broadcast(&the_condition);
    own_unlock(&the_mutex);
    join_all();
}

static void wakes_a_crowd(void)
{
    enum { CROWD = 1100, SMALL_STACK = 64 * 1024 };
    static pthread_t crowd[CROWD];
    pthread_attr_t small;
    pthread_attr_init(&small);
    pthread_attr_setstacksize(&small, SMALL_STACK);
    for (int i = 0; i < CROWD; i++)
        expect(pthread_create(&crowd[i], &small, take_token, NULL) == 0,
               "no thread can be started");
    il_sleep(IL_SECOND);
    own_lock(&the_mutex);
    tokens = CROWD;
    own_broadcast(&the_condition);
    own_unlock(&the_mutex);
    il_sleep(IL_SECOND);
    expect(tokens == 0, "pthread_cond_broadcast leaves some of 1,100 waiters asleep");
}

static void *send_one_signal(void *unused)
{
    own_signal(&the_condition);
    return unused;
}

/* Without the mutex, nothing but their own atomics orders a signal and a broadcast. */
static void notifies_unlocked(void)
{
    start_a_thread(take_token);
    own_lock(&the_mutex);
    tokens = 1;
    own_unlock(&the_mutex);
    start_a_thread(send_one_signal);
    own_broadcast(&the_condition);
    join_all();
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } checks[] = {{"excludes", check_exclusion},  {"sleeps", check_sleeping},
                  {"free", is_free_of_charge},    {"lends", lends_priority},
                  {"timeouts", check_timeouts},   {"signal", check_signal},
                  {"broadcast", check_broadcast}, {"unlocked", notifies_unlocked},
                  {"crowd", wakes_a_crowd}};
    for (size_t i = 0; argc >= 2 && i < sizeof checks / sizeof *checks; i++) {
        if (strcmp(checks[i].name, argv[1]) == 0) {
            checks[i].run();
            printf("%s %spassed\n", argv[1], argc > 2 ? argv[2] : "");
            return 0;
        }
    }
    fputs("usage: futexes.c CHECK; see its main for the names\n", stderr);
    return 2;
}
