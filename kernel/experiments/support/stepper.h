/* The machinery under sweep.h: counts instructions, and disturbs the one that was asked for. */
#pragma once

#include "sync/gate.h"

/* Without an interrupt, the disturbance is to let CPU 1 run. */
void stepper_prepare(unsigned instruction, struct gate *interrupt);

/* Around the code to be stepped through, on either CPU. Stepping goes on across a thread switch. */
void stepper_begin(void);
void stepper_end(void);

/* Gives the instructions counted on CPU 0. If the chosen one was not reached, the interrupt comes
 * now. */
unsigned stepper_conclude(void);
