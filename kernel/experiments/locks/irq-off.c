/* On one CPU a thread is only ever preempted after an interrupt, so no variable is needed at all.
 * But every device waits too, and ring 3 cannot be trusted with it. */
#include "experiments/locks/locks.h"
#include "sync/irq_section.h"

static void acquire(void)
{
    irq_section_enter();
}

static void release(void)
{
    irq_section_leave();
}

void locks_irq_off(void)
{
    contend_for((struct lock){acquire, release, .holder_may_yield = false});
}
