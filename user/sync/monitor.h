/* A monitor: one thread is inside at a time, and it can wait there for a condition. The schools
 * differ only in who runs after a signal, so each has its own call. Every queue is first come,
 * first served, and no wait ends without a signal. */
#pragma once

#include <interlock.h>
#include <stdbool.h>

struct monitor_queue {
    const char *name; /* what deadlock reports say that its threads wait for */
    struct monitor_waiter *first, *last;
};

struct monitor {
    il_handle mutex; /* protects the rest and the conditions, and is never held for long */
    bool occupied;
    struct monitor_queue entrance;
    struct monitor_queue urgent; /* served before the entrance */
};

struct condition {
    struct monitor *monitor;
    struct monitor_queue waiters;
};

/* The names are kept, not copied. */
void monitor_init(struct monitor *monitor, const char *name);
void condition_init(struct condition *condition, struct monitor *monitor, const char *name);

void monitor_enter(struct monitor *monitor);
void monitor_leave(struct monitor *monitor);

/* The rest are called from inside. This one leaves, sleeps until signalled, and is inside again. */
void condition_wait(struct condition *condition);

/* Hoare: the waiter runs at once, and the caller goes on when the waiter has left. */
void condition_signal_and_wait(struct condition *condition);

/* Brinch Hansen: the caller leaves the monitor, and the waiter is the next one inside. */
void condition_signal_and_leave(struct condition *condition);

/* Mesa: the caller goes on, and the waiter queues at the entrance. It must check again. */
void condition_notify(struct condition *condition);
void condition_notify_all(struct condition *condition);
