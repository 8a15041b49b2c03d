/* Starting the program again in the same process. That is far cheaper than a new process, above all
 * under emulation, where a change of page tables makes QEMU look up all code again.
 *
 * Data, heap and the main thread's stack get their first contents back. Kernel threads and their
 * stacks stay, and serve the next run's threads in the same order. A program that has more state
 * than that, in the kernel or in large mappings, gets a process for each run. */
#pragma once

#include "actor.h"

/* Says whether another run is wanted, and prepares it. */
typedef bool next_run(void);

/* Returns at the start of each run in this process. With NULL there is only one. */
__attribute__((noinline)) void reset_point(next_run *wanted);

/* The run is over: starts the next, or ends the process. */
_Noreturn void reset_or_exit(int status, bool report);

/* The program is doing what a reset would not undo. Its run may then begin again, by itself. */
void reset_is_not_enough(void);
bool is_resettable(void);

/* The library's mappings. Those of the heap have the same addresses with and without resets. */
long reset_map(size_t size, unsigned flags);
int reset_unmap(void *address, size_t size);

/* What the heap has been given so far. */
struct span {
    uintptr_t start, end;
};
struct span heap_span(void);

/* A kernel thread that outlives runs. It waits on `baton`, and starts afresh if `run` has moved on.
 */
struct carrier {
    uint32_t baton, run;
    il_handle handle;
    struct il_thread_options options;
    void *restart[5];
};

/* Like il_thread_create, with a carrier if the run is resettable, which is stored in *carrier. */
il_handle reset_create_thread(const struct il_thread_options *options, struct carrier **carrier);
struct carrier *main_carrier(void);
_Noreturn void carrier_restart(struct carrier *carrier);
