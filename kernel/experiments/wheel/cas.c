/* Interrupts stay on. If one came after the read, the counter has changed, the swap fails, and the
 * thread tries again. This is right between CPUs too. */
#include <stdatomic.h>

#include "experiments/wheel/wheel.h"

static atomic_int notches;

static void notch(void)
{
    notches++;
}

/* lab interrupts: begin */
static int collect(void)
{
    int count = notches;
    while (!atomic_compare_exchange_strong(&notches, &count, 0))
        continue;
    return count;
}
/* lab interrupts: end */

void wheel_cas(void)
{
    turn_wheel(notch, collect);
}
