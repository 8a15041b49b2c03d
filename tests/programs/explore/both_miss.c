/* Store buffering: each stores and then loads, and both load the old value. */
#include "common.h"

static atomic_int flags[2];
static int seen[2];

static void *store_then_load(void *id)
{
    long me = (long)id;
    atomic_store_explicit(&flags[me], 1, MENDED ? memory_order_seq_cst : memory_order_relaxed);
    seen[me] = atomic_load_explicit(&flags[!me], memory_order_relaxed);
    return NULL;
}

int main(void)
{
    start(2, store_then_load);
    join_all();
    printf("%d %d\n", seen[0], seen[1]);
    assert(seen[0] || seen[1]);
}
