/* As much as a sweep needs to know about a machine instruction. Level: any. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Who could notice whether the instruction has run yet. */
enum reach {
    REACHES_NOBODY,   /* it uses registers and the function's own stack frame */
    REACHES_THIS_CPU, /* this_cpu, or the interrupt flag */
    REACHES_ALL_CPUS, /* any other memory; also the answer when in doubt */
};

enum reach instruction_reach(uintptr_t address);
bool instruction_is_pause(uintptr_t address);

/* Does it read and write memory in one step? */
bool instruction_is_atomic(uintptr_t address);
