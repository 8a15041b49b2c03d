/* Lets the kernel's watchdog, and people, see through the server. While a job keeps the server
 * busy, or a timer of its own is set, the server holds it. Once it has been quiet for a moment,
 * each of its parked calls is described and the hold is given up: the watchdog then judges those
 * waits like any others. So a call that is answered soon costs nothing here. */
#pragma once

#include "servers/posix/process/process.h"

struct phrase {
    char text[IL_LOG_SIZE];
    size_t length;
};

void say(struct phrase *phrase, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Where something was made. It is said as {ADDRESS}, which the host turns into a line: each program
 * lies at addresses of its own. */
void say_origin(struct phrase *phrase, address site);

/* Says "only it holds", "processes 7, 8 and 9 hold" and the like, of those that `counts` accepts.
 * The verb may be empty. Gives IL_WOKEN_BY_ANY_JOB if one of them belongs to another job than the
 * caller. */
enum il_waker say_who(struct phrase *phrase, const struct call *call,
                      bool (*counts)(const struct process *, const struct call *),
                      const char *verb);

extern bool watch_describes_at_once;
void watch_describe(struct call *call, bool is_final);
void watch_wake_up(struct job *job);

static inline void watch_parked(struct call *call)
{
    if (watch_describes_at_once && !call->is_described)
        watch_describe(call, false);
}

static inline void watch_activity(struct job *job)
{
    if (job->activity != JOB_BUSY)
        watch_wake_up(job);
}

/* Asks for a tick at that time or before. A tick forgets all such wishes, and gives the time. */
void watch_tick_by(il_time deadline);
il_time watch_begin_tick(void);

void watch_jobs(il_time now);
