/* A litmus test is a few tiny threads on two variables that start at 0, and one outcome that no
 * interleaving of their lines can give. Relaxed atomics are plain `mov`s, and the signal fences
 * only keep the compiler from reordering them: whatever is seen was done by the machine. */
#pragma once

#include "../common/demo.h"

enum { MOST_THREADS = 4, MOST_RESULTS = 4 };

struct litmus {
    void (*thread[MOST_THREADS])(void);
    const char *odd; /* a, b and so on, in the outcome that sequential consistency forbids */
    bool x86_allows_it;
};

extern atomic_int x, y;
extern int a, b, c, d;

#define store(variable, value) (poke(&(variable), value), atomic_signal_fence(memory_order_seq_cst))
#define load(result, variable)                                                                     \
    ((result) = peek(&(variable)), atomic_signal_fence(memory_order_seq_cst))

void run_litmus(struct litmus test);

void store_buffering(void), message_passing(void), fenced(void);
void causality(void), independent_reads(void);
