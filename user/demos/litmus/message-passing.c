/* Data in x, then a flag in y. Whoever sees the flag sees the data, because x86 keeps stores in
 * order, and loads too. ARM and RISC-V do not: portable code says release and acquire. */
#include "litmus.h"

static void sender(void)
{
    store(x, 1);
    store(y, 1);
}

static void receiver(void)
{
    load(a, y);
    load(b, x);
}

void message_passing(void)
{
    run_litmus((struct litmus){{sender, receiver}, .odd = "10", .x86_allows_it = false});
}
