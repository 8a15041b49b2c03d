/* store-buffering.c with a fence, which waits until the store buffer is empty. */
#include "litmus.h"

static void left(void)
{
    store(x, 1);
    atomic_thread_fence(memory_order_seq_cst);
    load(a, y);
}

static void right(void)
{
    store(y, 1);
    atomic_thread_fence(memory_order_seq_cst);
    load(b, x);
}

void fenced(void)
{
    run_litmus((struct litmus){{left, right}, .odd = "00", .x86_allows_it = false});
}
