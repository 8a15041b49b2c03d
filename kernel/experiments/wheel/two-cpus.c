/* WRONG: irq-section.c, with the interrupt sent to another CPU. `cli` concerns only the CPU that
 * runs it. This needs a spinlock as well, or the atomic operations of cas.c. */
#include "experiments/wheel/wheel.h"
#include "sync/irq_section.h"

static int notches;

static void notch(void)
{
    notches++;
}

static int collect(void)
{
    irq_section_enter();
    int count = notches;
    notches = 0;
    irq_section_leave();
    return count;
}

void wheel_two_cpus(void)
{
    turn_wheel_on_other_cpu(notch, collect);
}
