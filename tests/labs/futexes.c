/* The grader's checks of the C library's mutex and condition variable:  futexes.c CHECK [SEAL]
 *
 * `explore` takes pthread_mutex_lock and its kin on trust, as single steps. So this compiles their
 * source into the program, under other names, and each atomic in them becomes a step. */
#include <assert.h>
#include <errno.h>
#include <interlock.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* NOLINTBEGIN(bugprone-suspicious-include, bugprone-reserved-identifier) */
#define __lock_wait own_lock_wait
#define __mutex_lock own_lock_any_kind
#define __mutex_unlock own_unlock_any_kind
#define pthread_mutex_lock own_lock
#define pthread_mutex_unlock own_unlock
#define pthread_mutex_clocklock own_clocklock
#define pthread_cond_wait own_wait
#define pthread_cond_clockwait own_clockwait
#define pthread_cond_signal own_signal
#define pthread_cond_broadcast own_broadcast
#include "user/libc/sync/condition.c"
#include "user/libc/sync/lock.c"
#include "user/libc/sync/mutex.c"
/* NOLINTEND(bugprone-suspicious-include, bugprone-reserved-identifier) */

#define expect(condition, complaint) ((condition) ? (void)0 : (puts("FAILED: " complaint), exit(1)))

static pthread_mutex_t the_mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t the_condition = PTHREAD_COND_INITIALIZER;
static pthread_t the_threads[3];
static int thread_total, visits, tokens;
static _Atomic il_handle newest;

static void start(void *(*function)(void *))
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
    start(function);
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

static void announce(void)
{
    if (!il_exploring())
        newest = il_thread_self();
}

static void *visit(void *unused)
{
    announce();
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

static void excludes(void)
{
    for (int i = 0; i < 3; i++)
        start(visit_bare_lock);
    join_all();
    expect(visits == 3, "an update under the lock was lost");
}

static void sleeps(void)
{
    own_lock(&the_mutex);
    start_and_let_block(visit);
    start_and_let_block(visit);
    own_unlock(&the_mutex);
    join_all();
    expect(visits == 2, "a waiter did not get the mutex");
}

static void is_free_of_charge(void)
{
    sleeps();
    uint64_t before = info_of(il_thread_self()).system_calls;
    for (int i = 0; i < 100; i++)
        visit(NULL);
    expect(info_of(il_thread_self()).system_calls - before < 5,
           "a mutex that nobody else wants makes system calls");
}

static void lends_priority(void)
{
    the_mutex.attributes.protocol = PTHREAD_PRIO_INHERIT;
    own_lock(&the_mutex);
    start_and_let_block(visit);
    expect(info_of(il_thread_self()).priority == IL_PRIORITY_DEFAULT + 1,
           "the holder does not inherit: the futex wait must name the owner, with `inherit`");
    own_unlock(&the_mutex);
    join_all();
}

static void *give_up(void *unused)
{
    struct timespec when = in_a_millisecond();
    expect(own_clocklock(&the_mutex, CLOCK_MONOTONIC, &when) == ETIMEDOUT,
           "a timed lock of a held mutex did not time out");
    return unused;
}

static void times_out(void)
{
    own_lock(&the_mutex);
    start_and_let_block(visit);
    start(give_up);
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
    announce();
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
        il_exploring() ? start(take_token) : (void)start_and_let_block(take_token);
}

static void signals(void)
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

static void broadcasts(void)
{
    start_takers();
    own_lock(&the_mutex);
    tokens = 2;
    own_broadcast(&the_condition);
    own_unlock(&the_mutex);
    join_all();
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } checks[] = {{"excludes", excludes},    {"sleeps", sleeps},      {"free", is_free_of_charge},
                  {"lends", lends_priority}, {"timeouts", times_out}, {"signal", signals},
                  {"broadcast", broadcasts}};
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
