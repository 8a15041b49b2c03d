/* A request in the works. The server is one monitor: a request's function runs alone, and either
 * gives a result or parks the call in a queue, which is a condition variable. A call that is woken
 * runs its function again from the top, as the `while` round a wait would have it. */
#pragma once

#include <errno.h>
#include <limits.h>

#include "lib/list.h"
#include "servers/posix/core/quota.h"
#include "servers/posix/core/world.h"

#define SELDOM __attribute__((noinline, cold)) /* a hint to the optimizer */

/* What a request's function may give instead of a result. */
#define PARKED LONG_MIN
#define ANSWERED (LONG_MIN + 1)

/* If `step` gives an error, the function that this stands in returns it. */
#define TRY(step)                                                                                  \
    do {                                                                                           \
        long try_result = (step);                                                                  \
        if (try_result < 0)                                                                        \
            return try_result;                                                                     \
    } while (0)

typedef uintptr_t address; /* in the caller's memory */

struct call;
struct phrase;

/* Says what a parked call waits for and on whom, and gives who could end the wait. */
typedef enum il_waker describer(const struct call *call, struct phrase *phrase);

/* A thread has one at a time, so this is part of its record. */
struct call {
    struct process *process;
    struct thread *thread;
    il_handle reply; /* IL_NO_HANDLE between calls */
    long number;
    long arguments[POSIX_ARGUMENTS];
    const struct posix_enclosure *enclosure; /* during the first try alone */
    size_t enclosed;

    /* What it keeps from one try to the next. */
    struct file *file; /* stays open, even if another thread closes the descriptor */
    size_t done;

    /* While it is parked. */
    struct list link, timed_link;
    il_time deadline;
    describer *describe;
    const void *awaited;
    bool is_described;
};

/* Both give 0 or -EFAULT. */
long call_read(const struct call *call, address from, void *to, size_t size);
long call_write(const struct call *call, address to, const void *from, size_t size);

/* A string, which fails with -ENAMETOOLONG if it does not fit. */
long call_read_text(const struct call *call, address from, char *to, size_t size);

/* For a function that must not take effect unless the caller hears of it, since a thread that is
 * cancelled leaves without a word. It answers first, acts if that gives true, and gives ANSWERED.
 */
bool call_answer(struct call *call, long result);
long call_lend(struct call *call, const struct memory *memory, long result);

/* Gives PARKED; or else -ETIMEDOUT, or -EINTR if the thread has a signal to handle. */
long call_park(struct call *call, struct list *queue, il_time deadline, describer *describe,
               const void *awaited);

static inline bool call_is_parked(const struct call *call)
{
    return !list_is_empty(&call->link);
}

/* They run again, in their order, when the present function has finished. */
void call_wake(struct call *call);
void call_wake_all(struct list *queue);

/* Answers them all with an error now, because the queue is about to go. */
void call_fail_all(struct list *queue, long error);

/* Forgets a call whose thread no longer waits for it. */
void call_abandon(struct call *call);

/* For core/server.c. */
void call_init(struct call *call, struct process *process, struct thread *thread);
void call_try(struct call *call);
void call_try_the_woken(void);
void call_wake_the_late(il_time now);
