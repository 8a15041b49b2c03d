/* The two interrupts that drive the scheduler. */
#pragma once

/* Level: boot. */
void preemption_init(void);
