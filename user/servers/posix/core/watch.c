#include "servers/posix/core/watch.h"

#include <stdio.h>
#include <sys/param.h>

#include "servers/posix/process/signals.h"
#include "servers/posix/process/timer.h"

#define MOMENT (20 * IL_MILLISECOND)

bool watch_describes_at_once;
static il_time next_tick = IL_FOREVER;

void watch_tick_by(il_time deadline)
{
    if (deadline < next_tick)
        world_set_alarm(next_tick = deadline);
}

il_time watch_begin_tick(void)
{
    next_tick = IL_FOREVER;
    return world_now();
}

void say(struct phrase *phrase, const char *format, ...)
{
    size_t room = sizeof phrase->text - phrase->length;
    va_list arguments;
    va_start(arguments, format);
    size_t length = vsnprintf(phrase->text + phrase->length, room, format, arguments);
    va_end(arguments);
    phrase->length += MIN(length, room - 1);
}

void say_origin(struct phrase *phrase, address site)
{
    say(phrase, "{%lx}", site);
}

enum il_waker say_who(struct phrase *phrase, const struct call *call,
                      bool (*counts)(const struct process *, const struct call *), const char *verb)
{
    enum { MOST_NAMED = 6 };
    pid_t ids[MOST_NAMED];
    int count = 0;
    enum il_waker waker = IL_WOKEN_BY_OWN_JOB;
    list_for_each (process, &processes, struct process, link) {
        if (!counts(process, call))
            continue;
        if (process->job != call->process->job)
            waker = IL_WOKEN_BY_ANY_JOB;
        if (count++ < MOST_NAMED)
            ids[count - 1] = process->id;
    }

    bool is_alone = count == 1 && ids[0] == call->process->id;
    say(phrase, is_alone     ? "only it"
                : count == 0 ? "nobody"
                : count == 1 ? "process"
                             : "processes");
    for (int i = 0; i < MIN(count, MOST_NAMED) && !is_alone; i++)
        say(phrase, "%s %d", i == 0 ? "" : i == count - 1 ? " and" : ",", ids[i]);
    if (count > MOST_NAMED)
        say(phrase, " and %d more", count - MOST_NAMED);
    if (*verb)
        say(phrase, count > 1 ? " %s" : " %ss", verb);
    return waker;
}

void watch_describe(struct call *call, bool is_final)
{
    struct phrase phrase = {.length = 0};
    enum il_waker waker = call->describe(call, &phrase);
    if (call->deadline != IL_FOREVER)
        say(&phrase, ", with a timeout");
    world_describe(call->reply, phrase.text,
                   is_final && call->deadline == IL_FOREVER ? waker : IL_WOKEN_BY_SERVER);
    call->is_described = true;
}

void watch_wake_up(struct job *job)
{
    if (!job->is_held)
        world_hold(job->handle, job->is_held = true);
    job->activity = JOB_BUSY;
    job->next_look = world_now() + MOMENT;
    watch_tick_by(job->next_look);
}

/* Gives true if a timer or Ctrl-C may yet make one of its threads go on. */
static bool describe_calls(const struct job *job, bool is_final)
{
    bool has_hope = false;
    list_for_each (process, &processes, struct process, link) {
        if (process->job != job || process->is_dying)
            continue;
        has_hope |=
            timers_can_wake(process) || (signal_is_wanted(process, SIGINT) && world_mind_ctrl_c());
        list_for_each (thread, &process->threads, struct thread, link)
            if (call_is_parked(&thread->call) && (is_final || !thread->call.is_described))
                watch_describe(&thread->call, is_final);
    }
    return has_hope;
}

void watch_jobs(il_time now)
{
    list_for_each (job, &jobs, struct job, link) {
        if (job->activity != JOB_QUIET && job->next_look <= now) {
            job->activity = job->activity == JOB_BUSY ? JOB_CALMING : JOB_QUIET;
            job->next_look = now + MOMENT;
            if (!describe_calls(job, job->activity == JOB_QUIET) && job->activity == JOB_QUIET)
                world_hold(job->handle, job->is_held = false);
        }
        if (job->activity != JOB_QUIET)
            watch_tick_by(job->next_look);
    }
}
