/* The objects of <pthread.h>. All zeros is an initialized object, and each lock begins with the
 * record that deadlock reports read. */
#pragma once

#include "../../../lib/abi.h"

typedef unsigned long pthread_t;
typedef unsigned pthread_key_t;

enum { __PRIORITY_LEVELS = IL_PRIORITY_MAX - IL_PRIORITY_DEFAULT + 1 };

typedef struct {
    void *stack;
    size_t stack_size, guard_size;
    int detach_state, inherit, policy, priority;
    uint32_t affinity;
} pthread_attr_t;

typedef struct {
    _Alignas(4) uint8_t ceiling;
    uint8_t type, protocol, robust : 1, shared : 1;
} pthread_mutexattr_t;

typedef struct __mutex {
    struct il_lock_header header;
    pthread_mutexattr_t attributes;
    uint8_t damage;              /* of a robust mutex: 0, EOWNERDEAD or ENOTRECOVERABLE */
    uint16_t depth;              /* how often a recursive mutex was locked again */
    struct __mutex *next_robust; /* among those that its owner holds */
} pthread_mutex_t;

_Static_assert(sizeof(pthread_mutex_t) <= 40,
               "a file that was preprocessed on Linux allots no more");

typedef struct {
    int clock, shared;
} pthread_condattr_t;

typedef struct {
    struct il_lock_header header; /* the word changes with every signal */
    pthread_condattr_t attributes;
    pthread_mutex_t *mutex; /* the one that waiters gave up */
    uint64_t unsignalled;   /* at least as many as still need a signal */
    uint32_t inside;        /* waiters that may still touch this object */
    uint32_t requeues;
} pthread_cond_t;

/* The C library's own lock. */
struct __guard {
    struct il_lock_header header;
    int cancel_type;
};

typedef struct {
    int shared;
} pthread_rwlockattr_t, pthread_barrierattr_t;

typedef struct {
    struct il_lock_header header; /* the word changes whenever a waiter should look again */
    struct __guard guard;         /* protects the rest */
    uint32_t readers, writer, writes, waiters;
    uint16_t waiters_by_rank[2 * __PRIORITY_LEVELS];
} pthread_rwlock_t;

typedef struct {
    struct il_lock_header header; /* the word counts finished rounds */
    uint64_t arrivals, departures;
    unsigned count;
} pthread_barrier_t;

typedef struct {
    struct il_lock_header header;
} pthread_spinlock_t;

typedef struct {
    struct il_lock_header header;
    int done;
} pthread_once_t;
