/* Threads that stay in ring 0: for idling, booting, tests and experiments. Their function runs at
 * thread level, and takes the guard for each operation of kernel/sync: see GUARDED. */
#pragma once

#include "sync/event.h"

struct kernel_thread {
    struct thread thread;
    void (*function)(void *argument);
    void *argument;
    struct event finished;
};

/* Sets the thread up. The caller may adjust it, and then starts it with scheduler_ready. The struct
 * must last until the thread has been joined. Level: epilogue. */
void kernel_thread_init(struct kernel_thread *thread, const char *name, int priority,
                        void (*function)(void *), void *argument);

/* Waits until the thread's function has returned. Level: thread. May block. */
void kernel_thread_join(struct kernel_thread *thread);
