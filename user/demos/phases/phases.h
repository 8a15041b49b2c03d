#pragma once

#include "../common/demo.h"

extern int threads, phases;

/* The work of one thread in one phase. It checks that everybody has finished the phase before. */
void work(int thread, int phase);

void with_barrier(void), with_fork_join(void), with_eventcount(void);
