"""Small random programs over all that the checker models, for comparing two searches of each."""

import random

PRELUDE = r"""
#define _GNU_SOURCE
#include <errno.h>
#include <interlock.h>
#include <linux/futex.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

pthread_mutex_t m[2];
pthread_cond_t c;
pthread_rwlock_t rw;
pthread_spinlock_t spin;
pthread_barrier_t barrier;
pthread_once_t once;
pthread_t t[3];
sem_t s;
il_handle k;
atomic_int a[2];
int p[2], seen[3], *block;
char text[16];
struct pair { int x, y; } pair;
const struct timespec soon = {1735689601, 500000000}, late = {1735689700, 0};

void initialize(void) { p[0] += 5; }
struct pair swapped(struct pair q) { return (struct pair){q.y + 1, q.x}; }
void *child(void *id) { a[0] += (long)id; return id; }
void unlock(void *mutex) { pthread_mutex_unlock(mutex); }
"""


def locked(statement):
    return f"pthread_mutex_lock(&m[0]); {statement} pthread_mutex_unlock(&m[0]);"


# Each family is a few statements that bear on each other. I is 0 or 1, N the thread's number from 1.
FAMILIES = {
    "atomics": ["SEE(a[I]);", "a[I] = N;", "SEE(a[I]++);", "SEE(atomic_exchange(&a[I], N));",
                "SEE(atomic_compare_exchange_strong(&a[I], &(int){0}, N));",
                "SEE(atomic_compare_exchange_weak(&a[I], &(int){0}, N));",
                "atomic_store_explicit(&a[I], N, memory_order_relaxed);", "if (a[0]) a[1] = N;"],
    "plain": ["SEE(p[I]);", "p[I] = N;", "p[I]++;", "if (p[0]) p[1] = N;", "memset(p, N, sizeof p);"],
    "structs": ["pair = swapped(pair);", "SEE(pair.y);", "pair.x = N;", "memcpy(&pair, p, sizeof p);", "p[I] = N;",
                "pair = *(struct pair *)p;"],
    "strings": ['strcat(text, "x");', "SEE(strlen(text));", "text[0] = 'a' + N;", 'sprintf(text, "%d", N);',
                "SEE(atoi(text));", 'printf("%s.", text);'],
    "library": ["SEE(rand() % 7);", "srand(N);", 'printf("%d\\n", N);', "SEE(getchar());",
                'flockfile(stdout); putchar(48 + N); putchar(10); funlockfile(stdout);'],
    "mutexes": [locked("p[0] = 3 * p[0] + N;"), "if (!pthread_mutex_trylock(&m[0])) { p[0]++; unlock(&m[0]); }",
                "pthread_mutex_lock(&m[I]); pthread_mutex_lock(&m[!I]); unlock(&m[0]); unlock(&m[1]);",
                "if (!pthread_mutex_timedlock(&m[0], &soon)) { SEE(1); unlock(&m[0]); }", "SEE(p[0]);"],
    "spinlocks": ["pthread_spin_lock(&spin); SEE(a[0]++); pthread_spin_unlock(&spin);",
                  "if (!pthread_spin_trylock(&spin)) { SEE(1); pthread_spin_unlock(&spin); }"],
    "rwlocks": ["pthread_rwlock_rdlock(&rw); SEE(p[0]); pthread_rwlock_unlock(&rw);",
                "pthread_rwlock_wrlock(&rw); p[0] = N; pthread_rwlock_unlock(&rw);",
                "if (!pthread_rwlock_trywrlock(&rw)) { SEE(1); pthread_rwlock_unlock(&rw); }",
                "if (!pthread_rwlock_tryrdlock(&rw)) { SEE(1); pthread_rwlock_unlock(&rw); }"],
    "conditions": [locked("if (!p[0]) pthread_cond_wait(&c, &m[0]); SEE(p[0]);"),
                   locked("SEE(pthread_cond_timedwait(&c, &m[0], I ? &soon : &late) != 0);"),
                   locked("p[0] = N; pthread_cond_signal(&c);"), "pthread_cond_signal(&c);",
                   "p[0] = N; pthread_cond_broadcast(&c);"],
    "semaphores": ["sem_post(&s);", "sem_post(&s); a[0] = N;", "sem_wait(&s); SEE(a[0]);", "SEE(sem_trywait(&s));",
                   "SEE(sem_timedwait(&s, &soon));", "{ int value; sem_getvalue(&s, &value); SEE(value); }"],
    "kernel": ["il_semaphore_up(k);", "il_semaphore_down(k); SEE(a[0]++);", "SEE(il_semaphore_value(k));",
               "SEE(il_semaphore_down_until(k, IL_NO_WAIT));"],
    "futexes": ["syscall(SYS_futex, &a[0], FUTEX_WAIT, 0, NULL); SEE(a[0]);",
                "a[0] = N; SEE(syscall(SYS_futex, &a[0], FUTEX_WAKE, 1));"],
    "barriers": ["SEE(pthread_barrier_wait(&barrier));", "pthread_barrier_wait(&barrier); SEE(a[0]);", "a[0] = N;"],
    "once": ["pthread_once(&once, initialize); SEE(p[0]);", "p[0] = N;"],
    "time": ["usleep(1000 * N); SEE(a[0]++);", "sleep(2 * N); SEE(a[0]++);", "sched_yield(); SEE(a[0]);", "a[0] = N;"],
    "threads": ["{ pthread_t u; pthread_create(&u, 0, child, (void *)N); SEE(a[0]); pthread_join(u, 0); }",
                "SEE(a[0]++);", "if (a[0]) exit(0);"],
    "cancelling": ["if (N == 2) pthread_cancel(t[0]);", "pthread_testcancel(); a[0] += N;", "usleep(1); a[1] = N;",
                   "sem_wait(&s);", "SEE(a[0]);"],
    "lifetimes": ["if (N == 1) SEE(pthread_mutex_destroy(&m[0]));", locked(""), "pthread_mutex_init(&m[0], 0);"],
    "heap": ["if (!a[0]++) free(block);", "if (!a[0]) SEE(*block);", "SEE(a[0]);"],
}


def program(seed):
    """Main is the last of its threads, and prints all that they have seen."""
    chance = random.Random(seed)
    names = [list(FAMILIES)[seed % len(FAMILIES)], *chance.sample(list(FAMILIES), chance.choice((0, 0, 1)))]
    statements = [each for name in names for each in FAMILIES[name]]
    count = chance.choice((2, 2, 2, 3))
    lines = [f"/* seed {seed}: {', '.join(names)} */", PRELUDE]
    for number in range(1, count + 1):
        lines += [f"#define SEE(value) (own = 9 * own + 1 + (value))\nvoid *thread{number}(void *id)",
                  f"{{\n    enum {{ N = {number} }};\n    int own = 0;"]
        lines += [f"    {{ enum {{ I = {chance.randrange(2)} }}; {chance.choice(statements)} }}"
                  for _ in range(chance.choice((1, 2)) if count == 2 else 1)]
        lines += ["    seen[N - 1] = own;\n    return id;\n}"]
    lines += ["int main(void)\n{", "    pthread_spin_init(&spin, 0); pthread_barrier_init(&barrier, 0, 2);",
              f"    sem_init(&s, 0, {chance.randrange(2)}); block = calloc(1, sizeof *block);",
              *[f'    k = il_semaphore_create("k", {chance.randrange(2)});'] * ("kernel" in names),
              *(f"    pthread_create(&t[{index}], 0, thread{index + 1}, 0);" for index in range(count - 1)),
              f"    thread{count}(0);", *(f"    pthread_join(t[{index}], 0);" for index in range(count - 1)),
              '    printf("%d %d %d %d %d %d %d %d %d %s\\n", seen[0], seen[1], seen[2], a[0], a[1], p[0], p[1],',
              "           pair.x, pair.y, text);\n}\n"]
    return "\n".join(lines)
