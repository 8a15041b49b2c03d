/* POSIX threads, on futexes. */
#pragma once

#include <bits/thread_types.h>
#include <sched.h>
#include <time.h>

/* ---- Threads ---- */

int pthread_create(pthread_t *id, const pthread_attr_t *attributes, void *(*body)(void *),
                   void *argument);
_Noreturn void pthread_exit(void *result);
int pthread_join(pthread_t id, void **result);
int pthread_detach(pthread_t id);
pthread_t pthread_self(void);
int pthread_equal(pthread_t a, pthread_t b);

int pthread_setschedparam(pthread_t id, int policy, const struct sched_param *parameters);
int pthread_getschedparam(pthread_t id, int *policy, struct sched_param *parameters);
int pthread_setschedprio(pthread_t id, int priority);
int pthread_setconcurrency(int level);
int pthread_getconcurrency(void);
int pthread_getcpuclockid(pthread_t id, clockid_t *clock);

#define PTHREAD_CREATE_JOINABLE 0
#define PTHREAD_CREATE_DETACHED 1
#define PTHREAD_INHERIT_SCHED 0
#define PTHREAD_EXPLICIT_SCHED 1
#define PTHREAD_SCOPE_SYSTEM 0
#define PTHREAD_SCOPE_PROCESS 1
#define PTHREAD_PROCESS_PRIVATE 0
#define PTHREAD_PROCESS_SHARED 1
#define PTHREAD_STACK_MIN 16384

int pthread_attr_init(pthread_attr_t *attributes);
int pthread_attr_destroy(pthread_attr_t *attributes);
int pthread_attr_setdetachstate(pthread_attr_t *attributes, int value);
int pthread_attr_getdetachstate(const pthread_attr_t *attributes, int *value);
int pthread_attr_setstacksize(pthread_attr_t *attributes, size_t size);
int pthread_attr_getstacksize(const pthread_attr_t *attributes, size_t *size);
int pthread_attr_setstack(pthread_attr_t *attributes, void *stack, size_t size);
int pthread_attr_getstack(const pthread_attr_t *attributes, void **stack, size_t *size);
int pthread_attr_setguardsize(pthread_attr_t *attributes, size_t size);
int pthread_attr_getguardsize(const pthread_attr_t *attributes, size_t *size);
int pthread_attr_setscope(pthread_attr_t *attributes, int scope);
int pthread_attr_getscope(const pthread_attr_t *attributes, int *scope);
int pthread_attr_setinheritsched(pthread_attr_t *attributes, int value);
int pthread_attr_getinheritsched(const pthread_attr_t *attributes, int *value);
int pthread_attr_setschedpolicy(pthread_attr_t *attributes, int value);
int pthread_attr_getschedpolicy(const pthread_attr_t *attributes, int *value);
int pthread_attr_setschedparam(pthread_attr_t *attributes, const struct sched_param *parameters);
int pthread_attr_getschedparam(const pthread_attr_t *attributes, struct sched_param *parameters);

/* ---- Cancellation ---- */

#define PTHREAD_CANCEL_ENABLE 0
#define PTHREAD_CANCEL_DISABLE 1
#define PTHREAD_CANCEL_DEFERRED 0
#define PTHREAD_CANCEL_ASYNCHRONOUS 1
#define PTHREAD_CANCELED ((void *)-1)

int pthread_cancel(pthread_t id);
int pthread_setcancelstate(int state, int *old);
int pthread_setcanceltype(int type, int *old);
void pthread_testcancel(void);

struct __cleanup {
    void (*handler)(void *);
    void *argument;
    struct __cleanup *outer;
};
void __cleanup_push(struct __cleanup *cleanup, void (*handler)(void *), void *argument);
void __cleanup_pop(struct __cleanup *cleanup, int run);

/* clang-format off */
#define pthread_cleanup_push(handler, argument) \
    do { struct __cleanup __cleanup; __cleanup_push(&__cleanup, (handler), (argument)); {
#define pthread_cleanup_pop(run) \
    ; } __cleanup_pop(&__cleanup, (run)); } while (0)

#define PTHREAD_MUTEX_INITIALIZER {.header = {0}}
#define PTHREAD_COND_INITIALIZER {.header = {0}}
#define PTHREAD_RWLOCK_INITIALIZER {.header = {0}}
#ifdef __STRICT_ANSI__ /* in which a compound literal is no constant */
#define PTHREAD_ONCE_INIT {.header = {0}}
#else
#define PTHREAD_ONCE_INIT ((pthread_once_t){.header = {0}}) /* on Linux it can be assigned too */
#endif
#define PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP {.attributes = {.type = PTHREAD_MUTEX_RECURSIVE}}
#define PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP {.attributes = {.type = PTHREAD_MUTEX_ERRORCHECK}}
#define PTHREAD_ADAPTIVE_MUTEX_INITIALIZER_NP PTHREAD_MUTEX_INITIALIZER
#define PTHREAD_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER_NP PTHREAD_RWLOCK_INITIALIZER
/* clang-format on */

/* ---- Mutexes ---- */

int pthread_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *attributes);
int pthread_mutex_destroy(pthread_mutex_t *mutex);
int pthread_mutex_lock(pthread_mutex_t *mutex);
int pthread_mutex_trylock(pthread_mutex_t *mutex);
int pthread_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *when);
int pthread_mutex_clocklock(pthread_mutex_t *mutex, clockid_t clock, const struct timespec *when);
int pthread_mutex_unlock(pthread_mutex_t *mutex);
int pthread_mutex_consistent(pthread_mutex_t *mutex);
int pthread_mutex_setprioceiling(pthread_mutex_t *mutex, int ceiling, int *old);
int pthread_mutex_getprioceiling(const pthread_mutex_t *mutex, int *ceiling);

#define PTHREAD_MUTEX_NORMAL 0
#define PTHREAD_MUTEX_RECURSIVE 1
#define PTHREAD_MUTEX_ERRORCHECK 2
#define PTHREAD_MUTEX_DEFAULT PTHREAD_MUTEX_NORMAL
#define PTHREAD_MUTEX_RECURSIVE_NP PTHREAD_MUTEX_RECURSIVE
#define PTHREAD_MUTEX_ERRORCHECK_NP PTHREAD_MUTEX_ERRORCHECK
#define PTHREAD_MUTEX_TIMED_NP PTHREAD_MUTEX_NORMAL
#define PTHREAD_MUTEX_FAST_NP PTHREAD_MUTEX_NORMAL
#define PTHREAD_MUTEX_ADAPTIVE_NP PTHREAD_MUTEX_NORMAL
#define PTHREAD_MUTEX_STALLED_NP PTHREAD_MUTEX_STALLED
#define PTHREAD_MUTEX_ROBUST_NP PTHREAD_MUTEX_ROBUST
#define PTHREAD_MUTEX_STALLED 0
#define PTHREAD_MUTEX_ROBUST 1
#define PTHREAD_PRIO_NONE 0
#define PTHREAD_PRIO_INHERIT 1
#define PTHREAD_PRIO_PROTECT 2

int pthread_mutexattr_init(pthread_mutexattr_t *attributes);
int pthread_mutexattr_destroy(pthread_mutexattr_t *attributes);
int pthread_mutexattr_settype(pthread_mutexattr_t *attributes, int value);
int pthread_mutexattr_gettype(const pthread_mutexattr_t *attributes, int *value);
int pthread_mutexattr_setprotocol(pthread_mutexattr_t *attributes, int value);
int pthread_mutexattr_getprotocol(const pthread_mutexattr_t *attributes, int *value);
int pthread_mutexattr_setprioceiling(pthread_mutexattr_t *attributes, int ceiling);
int pthread_mutexattr_getprioceiling(const pthread_mutexattr_t *attributes, int *ceiling);
int pthread_mutexattr_setrobust(pthread_mutexattr_t *attributes, int value);
int pthread_mutexattr_getrobust(const pthread_mutexattr_t *attributes, int *value);
int pthread_mutexattr_setpshared(pthread_mutexattr_t *attributes, int value);
int pthread_mutexattr_getpshared(const pthread_mutexattr_t *attributes, int *value);

/* ---- Condition variables ---- */

int pthread_cond_init(pthread_cond_t *condition, const pthread_condattr_t *attributes);
int pthread_cond_destroy(pthread_cond_t *condition);
int pthread_cond_wait(pthread_cond_t *condition, pthread_mutex_t *mutex);
int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex,
                           const struct timespec *when);
int pthread_cond_clockwait(pthread_cond_t *condition, pthread_mutex_t *mutex, clockid_t clock,
                           const struct timespec *when);
int pthread_cond_signal(pthread_cond_t *condition);
int pthread_cond_broadcast(pthread_cond_t *condition);

int pthread_condattr_init(pthread_condattr_t *attributes);
int pthread_condattr_destroy(pthread_condattr_t *attributes);
int pthread_condattr_setclock(pthread_condattr_t *attributes, clockid_t value);
int pthread_condattr_getclock(const pthread_condattr_t *attributes, clockid_t *value);
int pthread_condattr_setpshared(pthread_condattr_t *attributes, int value);
int pthread_condattr_getpshared(const pthread_condattr_t *attributes, int *value);

/* ---- Readers and writers ---- */

int pthread_rwlock_init(pthread_rwlock_t *lock, const pthread_rwlockattr_t *attributes);
int pthread_rwlock_destroy(pthread_rwlock_t *lock);
int pthread_rwlock_rdlock(pthread_rwlock_t *lock);
int pthread_rwlock_tryrdlock(pthread_rwlock_t *lock);
int pthread_rwlock_timedrdlock(pthread_rwlock_t *lock, const struct timespec *when);
int pthread_rwlock_wrlock(pthread_rwlock_t *lock);
int pthread_rwlock_trywrlock(pthread_rwlock_t *lock);
int pthread_rwlock_timedwrlock(pthread_rwlock_t *lock, const struct timespec *when);
int pthread_rwlock_unlock(pthread_rwlock_t *lock);

int pthread_rwlockattr_init(pthread_rwlockattr_t *attributes);
int pthread_rwlockattr_destroy(pthread_rwlockattr_t *attributes);
int pthread_rwlockattr_setpshared(pthread_rwlockattr_t *attributes, int value);
int pthread_rwlockattr_getpshared(const pthread_rwlockattr_t *attributes, int *value);

/* ---- Barriers, spinlocks, once, keys ---- */

#define PTHREAD_BARRIER_SERIAL_THREAD (-1)

int pthread_barrier_init(pthread_barrier_t *barrier, const pthread_barrierattr_t *attributes,
                         unsigned count);
int pthread_barrier_destroy(pthread_barrier_t *barrier);
int pthread_barrier_wait(pthread_barrier_t *barrier);

int pthread_barrierattr_init(pthread_barrierattr_t *attributes);
int pthread_barrierattr_destroy(pthread_barrierattr_t *attributes);
int pthread_barrierattr_setpshared(pthread_barrierattr_t *attributes, int value);
int pthread_barrierattr_getpshared(const pthread_barrierattr_t *attributes, int *value);

int pthread_spin_init(pthread_spinlock_t *lock, int shared);
int pthread_spin_destroy(pthread_spinlock_t *lock);
int pthread_spin_lock(pthread_spinlock_t *lock);
int pthread_spin_trylock(pthread_spinlock_t *lock);
int pthread_spin_unlock(pthread_spinlock_t *lock);

int pthread_once(pthread_once_t *once, void (*initialize)(void));

int pthread_key_create(pthread_key_t *result, void (*destructor)(void *));
int pthread_key_delete(pthread_key_t key);
#if __GNUC__ >= 11 /* the value is not read, so gcc need not warn that it is uninitialized */
__attribute__((__access__(__none__, 2)))
#endif
int pthread_setspecific(pthread_key_t key, const void *value);
void *pthread_getspecific(pthread_key_t key);

/* ---- What Linux adds ---- */

int pthread_yield(void);
#define pthread_mutex_consistent_np pthread_mutex_consistent
#define pthread_mutexattr_setrobust_np pthread_mutexattr_setrobust
#define pthread_mutexattr_setkind_np pthread_mutexattr_settype
/* Whichever is asked for, neither side starves. */
enum {
    PTHREAD_RWLOCK_PREFER_READER_NP,
    PTHREAD_RWLOCK_PREFER_WRITER_NP,
    PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP
};
#define pthread_rwlockattr_setkind_np(attributes, kind)                                            \
    __extension__({                                                                                \
        (void)(attributes), (void)(kind);                                                          \
        0;                                                                                         \
    })
int pthread_tryjoin_np(pthread_t id, void **result);
int pthread_timedjoin_np(pthread_t id, void **result, const struct timespec *when);
int pthread_getattr_np(pthread_t id, pthread_attr_t *attributes);
int pthread_setname_np(pthread_t id, const char *name);
int pthread_getname_np(pthread_t id, char *name, size_t size);
int pthread_setaffinity_np(pthread_t id, size_t size, const cpu_set_t *cpus);
int pthread_getaffinity_np(pthread_t id, size_t size, cpu_set_t *cpus);
int pthread_attr_setaffinity_np(pthread_attr_t *attributes, size_t size, const cpu_set_t *cpus);

int pthread_atfork(void (*prepare)(void), void (*parent)(void), void (*child)(void));
