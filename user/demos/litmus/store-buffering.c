/* Each thread stores, then loads the other's variable. One store must come first, so somebody
 * should see a 1. But x86 lets a load overtake an earlier store, which waits in a buffer. */
#include "litmus.h"

static void left(void)
{
    store(x, 1);
    load(a, y);
}

static void right(void)
{
    store(y, 1);
    load(b, x);
}

void store_buffering(void)
{
    run_litmus((struct litmus){{left, right}, .odd = "00", .x86_allows_it = true});
}
