/* Independent reads of independent writes. Can two readers disagree on which of two stores came
 * first? Not on x86. POWER allows it, and so does C11, even with acquire and release. */
#include "litmus.h"

static void writes_x(void)
{
    store(x, 1);
}

static void writes_y(void)
{
    store(y, 1);
}

static void reads_x_first(void)
{
    load(a, x);
    load(b, y);
}

static void reads_y_first(void)
{
    load(c, y);
    load(d, x);
}

void independent_reads(void)
{
    run_litmus((struct litmus){
        {writes_x, writes_y, reads_x_first, reads_y_first}, .odd = "1010", .x86_allows_it = false});
}
