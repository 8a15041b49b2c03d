/* The specification of semaphores, mutexes and priority inheritance, as a model that knows nothing
 * of lists, stacks or timers. spec_waiting.c holds the kernel against it. */
#pragma once

#include "spec_in_kernel.h"

enum { THREADS = 5, NOBODY = -1 };
enum object_name { S0, S1, S_FULL, M0, M1, M2, RECURSIVE, NO_LOANS, RECURSIVE_NO_LOANS, OBJECTS };
enum { FIRST_MUTEX = M0 };

/* The three in the middle are in the future, in this order. */
enum deadline_name { FOREVER, NO_WAIT, PAST, SOON, LATER, LATEST };

struct thread_model {
    enum { RESTS, WAITS, IS_WOKEN } state;
    int base_priority, priority;
    bool is_interrupted; /* its next wait is to fail */

    /* Of its last call. */
    unsigned wanted, got; /* objects, as a bit for each */
    bool wants_all;
    enum deadline_name deadline;
    unsigned since; /* when it took its place among its equals */
    enum il_status result;
};

struct object_model {
    unsigned value; /* of a semaphore */
    int owner;      /* the rest is of a mutex */
    unsigned depth;
    bool owner_died;
    int line[THREADS], waiting; /* the waiters, in order */
};

extern struct thread_model thread_models[THREADS];
extern struct object_model object_models[OBJECTS];
extern unsigned model_time;     /* counts operations */
extern bool model_has_deadlock; /* the last wait has run into a cycle that no timeout will end */

static inline bool inherits(int object)
{
    return object >= M0 && object <= RECURSIVE;
}

static inline bool is_recursive(int object)
{
    return object == RECURSIVE || object == RECURSIVE_NO_LOANS;
}

static inline bool waits_for(int thread, int object)
{
    return thread_models[thread].state == WAITS && thread_models[thread].wanted >> object & 1;
}

void model_reset(void);

/* The thread calls, and afterwards RESTS with a result or WAITS. It wants one of the objects, and
 * `preferred` if that is free; or all. */
void model_take(int thread, unsigned objects, int preferred, bool all, enum deadline_name deadline);
void model_unlock(int thread, int mutex);
void model_end(int thread);
void model_run_on(int thread); /* after it was woken */

enum il_status model_up(int semaphore);
bool model_try_down(int semaphore);
void model_interrupt(int thread);
void model_pass_time(enum deadline_name until);
void model_fail_all(int object);
