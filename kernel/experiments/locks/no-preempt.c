/* Preemption happens only on leaving the guard, so holding it forbids preemption, while prologues
 * still run. It also stops threads that have no interest in this critical section. */
#include "experiments/locks/locks.h"

static void forbid(void)
{
    guard_enter();
}

static void permit(void)
{
    guard_leave();
}

void locks_no_preempt(void)
{
    contend_for((struct lock){forbid, permit, .holder_may_yield = false});
}
