/* An image for experiments or tests runs one named entry in a kernel thread, in place of init. */
#pragma once

#include "sync/kernel_thread.h"

enum { EXIT_USAGE = 2 };

struct __attribute__((aligned(32))) entry {
    const char *name, *summary;
    int (*run)(int argc, char **argv); /* gives the exit status. Level: thread, on CPU 0 */
    bool is_early;                     /* it runs as kernel_run_early does, and not in a thread */
};

/* The linker gathers these. */
#define ENTRY(function, ...)                                                                       \
    __attribute__((used, section(".entries"))) static const struct entry entry_##function = {      \
        .run = function, .name = __VA_ARGS__}

/* Ends the run, as a return from the entry does. Level: any. */
_Noreturn void entry_exit(int status);

/* To the host's standard output. Level: thread. */
__attribute__((format(printf, 1, 2))) void print(const char *format, ...);

/* Starts a kernel thread on the CPUs whose bits are set. Level: thread. */
void start_thread(struct kernel_thread *thread, const char *name, int priority,
                  uint32_t cpus_allowed, void (*function)(void *), void *argument);

#define ANY_CPU UINT32_MAX

/* No time slice ends on this CPU from now on, so that only the test decides what happens when.
 * Level: epilogue. */
void silence_timer(void);
