/* Store buffering: in Peterson's lock the load may pass the stores before it. */
#include "common.h"

static atomic_int wants[2], turn, inside;

static void *enter(void *id)
{
    int me = (int)(long)id;
    atomic_store_explicit(&wants[me], true, memory_order_release);
    atomic_store_explicit(&turn, !me, memory_order_release);
    if (MENDED)
        atomic_thread_fence(memory_order_seq_cst);
    while (atomic_load_explicit(&wants[!me], memory_order_acquire) &&
           atomic_load_explicit(&turn, memory_order_acquire) != me)
        continue;
    int others = inside++;
    assert(others == 0);
    inside--;
    atomic_store_explicit(&wants[me], false, memory_order_release);
    return NULL;
}

int main(void)
{
    start(2, enter);
    join_all();
}
