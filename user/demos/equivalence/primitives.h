/* Three primitives, each as a table of operations, so that any construction can stand on any other.
 * The check needs few objects, so they are numbered: each table has its own fixed supply. */
#pragma once

#include "../common/demo.h"

enum { SEMAPHORES = 3, CONDITIONS = 2, SLOTS = 2 };

struct semaphores {
    void (*init)(int semaphore, int value);
    void (*down)(int semaphore);
    void (*up)(int semaphore);
};

/* One monitor, with Mesa's signal. */
struct a_monitor {
    void (*init)(void);
    void (*enter)(void);
    void (*leave)(void);
    void (*wait)(int condition);
    void (*signal)(int condition);
};

/* One bounded channel of messages. */
struct channel {
    void (*send)(int item);
    int (*receive)(void);
};

extern const struct semaphores kernel_semaphores, semaphores_from_monitor, semaphores_from_messages;
extern const struct a_monitor toolkit_monitor, monitor_from_semaphores, monitor_from_messages;

struct channel messages_from_semaphores(const struct semaphores *semaphores);
struct channel messages_from_monitor(const struct a_monitor *monitor);
