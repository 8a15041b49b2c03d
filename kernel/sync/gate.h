/* An interrupt handler in two halves. */
#pragma once

#include "arch/cpu.h"
#include "arch/trap.h"

struct gate {
    const char *name;

    /* Runs at once, with interrupts off, and does only what cannot wait. Gives true if it wants the
     * epilogue; NULL always does. Level: prologue. */
    bool (*prologue)(struct gate *);

    /* Runs under the guard, with interrupts on, and never blocks. Several interrupts may share one
     * run, so it drains a buffer or reads the clock, and counts nothing. Level: epilogue. */
    void (*epilogue)(struct gate *);

    struct gate *next[IL_CPU_LIMIT]; /* in each CPU's queue of pending epilogues */
};

/* Call it before the interrupt can come. Level: any. */
void gate_attach(enum vector vector, struct gate *gate);
