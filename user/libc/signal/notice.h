/* SIGEV_THREAD. A thread of the library waits for POSIX_NOTIFY_SIGNAL, and starts a thread for
 * each. */
#pragma once

#include "../posix/call.h"

struct notice {
    void (*function)(union sigval);
    union sigval value;
    pthread_attr_t attributes;
};

/* A timer's signal carries its id. A queue's carries a notice from malloc, which is used once. */
extern struct notice __timer_notices[POSIX_ITIMERS + POSIX_TIMER_LIMIT];

/* The signal to ask for, or 0 for none, or -1 with errno. It starts the thread that waits. */
int __notice_signal(const struct sigevent *event);
void __notice_init(struct notice *notice, const struct sigevent *event);
