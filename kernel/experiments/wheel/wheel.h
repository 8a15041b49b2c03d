/* A mouse wheel. Its interrupt handler counts notches, and a thread collects them. */
#pragma once

#include "experiments/experiment.h"

/* `notch` is the handler's part. `collect` gives the count so far, and clears it. */
void turn_wheel(void (*notch)(void), int (*collect)(void));
void turn_wheel_on_other_cpu(void (*notch)(void), int (*collect)(void));

void wheel_irq_section(void), wheel_cas(void), wheel_racy(void), wheel_two_cpus(void);
