/* Runs a piece of code again and again, and disturbs it at each of its instructions in turn. No
 * luck is involved: if one interrupt, or one move by another CPU, can break it, a sweep finds the
 * place. Level: thread, in a kernel thread. */
#pragma once

#include "sync/guard.h"

enum { SWEEP_PRIORITY = 30 }; /* of the threads under test; the caller is put below it */

struct sweep {
    void (*prepare)(void); /* makes fresh state for a round; may be NULL */
    void (*section)(void); /* the code under test, in a thread of its own on CPU 0 */
    void (*second)(void);  /* if set, another such thread, which runs when the first lets it */

    /* The disturbance is one of these two. An interrupt that lands while interrupts are off waits,
     * as any would. It comes exactly once in each round, at the very end if not before. */
    struct gate *interrupt;
    /* This runs on CPU 1 while CPU 0 is held at the instruction. After that the two take turns,
     * changing at every cpu_pause(). Neither may block. */
    void (*rival)(void);

    void (*check)(void); /* runs after each round, once the threads are done; may be NULL */
};

/* An interrupt for sweeps, which ends the running thread's time slice. */
extern struct gate sweep_preemption;

/* Every instruction in turn. Gives their number. */
unsigned sweep_all(const struct sweep *sweep);

/* One round, disturbed at the instruction with this number. Gives how many were counted, which is
 * no more than that number if the section ended before it. */
unsigned sweep_once(const struct sweep *sweep, unsigned instruction);

/* Ends the run with this verdict and status 1. Level: any. */
_Noreturn __attribute__((format(printf, 1, 2))) void broken(const char *format, ...);
#define require(condition, ...) ((condition) ? (void)0 : broken(__VA_ARGS__))
