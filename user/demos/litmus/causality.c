/* Write-to-read causality. The second thread sees x and passes the word on in y. Must the third,
 * once it has the word, see x too? On x86 a store reaches all other CPUs at once, so it must. */
#include "litmus.h"

static void writer(void)
{
    store(x, 1);
}

static void messenger(void)
{
    load(a, x);
    store(y, 1);
}

static void reader(void)
{
    load(b, y);
    load(c, x);
}

void causality(void)
{
    run_litmus((struct litmus){{writer, messenger, reader}, .odd = "110", .x86_allows_it = false});
}
