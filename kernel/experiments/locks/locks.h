/* Two threads on one CPU want one critical section. The interrupt ends a time slice. */
#pragma once

#include "experiments/experiment.h"
#include "sched/scheduler.h"

struct lock {
    void (*acquire)(void), (*release)(void);
    bool holder_may_yield; /* if so it does, so that the other thread finds the lock taken */
};

void contend_for(struct lock lock);

void locks_irq_off(void), locks_no_preempt(void), locks_tas(void), locks_sleeping(void),
    locks_test_then_set(void), locks_lost_wakeup(void);
