/* WRONG: a notch that comes between the read and the clearing is wiped out. `volatile` makes the
 * compiler keep both accesses; it does nothing to keep them together. */
#include "experiments/wheel/wheel.h"

static volatile int notches;

static void notch(void)
{
    notches++;
}

static int collect(void)
{
    int count = notches;
    notches = 0;
    return count;
}

void wheel_racy(void)
{
    turn_wheel(notch, collect);
}
