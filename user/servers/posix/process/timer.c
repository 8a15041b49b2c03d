#include "servers/posix/process/timer.h"

#include <sys/param.h>
#include <sys/time.h>

#include "servers/posix/core/watch.h"
#include "servers/posix/process/signals.h"

/* Expiries that come faster are counted as overruns, so that a timer cannot keep us busy. */
#define SHORTEST_REST (500 * IL_MICROSECOND)

struct timer {
    struct list link;
    int id;
    bool counts_cpu_time;
    int signal; /* 0 for none */
    void *value;
    il_time due, period; /* the first is 0 while it is not set */
    int overruns;        /* of the signal that was last taken */
};

static struct timer *find(const struct process *process, long id)
{
    list_for_each (timer, &process->timers, struct timer, link)
        if (timer->id == id)
            return timer;
    return NULL;
}

static long create(struct process *process, struct timer settings)
{
    struct timer *timer = quota_allocate(sizeof *timer);
    if (!timer)
        return -EAGAIN;
    *timer = settings;
    list_append(&process->timers, &timer->link);
    return timer->id;
}

static long get(struct process *process, long id, struct timer **found)
{
    static const int signals[POSIX_ITIMERS] = {SIGALRM, SIGVTALRM, SIGPROF};
    if (id >= 0 && id < POSIX_ITIMERS && !find(process, id))
        TRY(create(process, (struct timer){.id = (int)id,
                                           .counts_cpu_time = id != ITIMER_REAL,
                                           .signal = signals[id]}));
    *found = find(process, id);
    return *found ? 0 : -EINVAL;
}

static il_time clock_of(const struct process *process, const struct timer *timer)
{
    return timer->counts_cpu_time ? world_cpu_time(process->handle) : world_now();
}

/* Gives how often it has expired since the last look. */
static il_time catch_up(struct timer *timer, il_time now)
{
    if (!timer->due || timer->due > now)
        return 0;
    il_time expiries = timer->period ? (now - timer->due) / timer->period + 1 : 1;
    timer->due = timer->period ? timer->due + expiries * timer->period : 0;
    return expiries;
}

static void add_overruns(siginfo_t *info, il_time count)
{
    info->si_overrun = (int)MIN(info->si_overrun + count, DELAYTIMER_MAX);
}

static void send(struct process *process, struct timer *timer, il_time expiries)
{
    if (!(signal_is_ignored(process, timer->signal) && timer->period))
        watch_activity(process->job);
    siginfo_t *earlier = signal_of_timer(process, timer->id);
    if (earlier) {
        add_overruns(earlier, expiries);
        return;
    }
    siginfo_t info = {.si_signo = timer->signal,
                      .si_code = timer->id < POSIX_ITIMERS ? SI_KERNEL : SI_TIMER,
                      .si_timerid = timer->id,
                      .si_value.sival_ptr = timer->value};
    add_overruns(&info, expiries - 1);
    int heard = timer->overruns; /* a signal that is dropped at once does not change them */
    signal_send(process, NULL, &info);
    timer->overruns = heard;
}

static void advance(struct process *process, struct timer *timer)
{
    if (!timer->due)
        return;
    il_time now = clock_of(process, timer), expiries = catch_up(timer, now);
    if (expiries && timer->signal)
        send(process, timer, expiries);
    il_time rest = timer->counts_cpu_time ? IL_TIME_SLICE : SHORTEST_REST;
    if (timer->due && timer->signal)
        watch_tick_by(world_now() + MAX(timer->due - now, rest));
}

void timers_expire(void)
{
    list_for_each (process, &processes, struct process, link)
        list_for_each (timer, &process->timers, struct timer, link)
            advance(process, timer);
}

il_time timers_first(const struct process *process)
{
    il_time first = IL_FOREVER;
    list_for_each (timer, &process->timers, struct timer, link)
        if (timer->due && timer->signal)
            first = MIN(first, timer->due + world_now() - clock_of(process, timer));
    return first;
}

bool timers_can_wake(const struct process *process)
{
    list_for_each (timer, &process->timers, struct timer, link)
        if (timer->due && timer->signal && !timer->counts_cpu_time &&
            (!signal_is_ignored(process, timer->signal) ||
             signal_is_wanted(process, timer->signal)))
            return true;
    return false;
}

void timer_is_heard(struct process *process, siginfo_t *info)
{
    struct timer *timer = find(process, info->si_timerid);
    if (!timer)
        return;
    add_overruns(info, catch_up(timer, clock_of(process, timer)));
    timer->overruns = info->si_overrun;
}

/* A signal of its that is still pending must not pass for that of the id's next timer. */
static void delete_timer(struct process *process, struct timer *timer)
{
    siginfo_t *pending = signal_of_timer(process, timer->id);
    if (pending)
        pending->si_timerid = -1;
    list_remove(&timer->link);
    quota_free(timer);
}

void timers_delete(struct process *process, int first)
{
    for (struct list *link = process->timers.next; link != &process->timers;) {
        struct timer *timer = container_of(link, struct timer, link);
        link = link->next;
        if (timer->id >= first)
            delete_timer(process, timer);
    }
}

/* Without `has_value`, the signal's value is the timer's id. */
long posix_timer_create(struct call *call, int counts_cpu_time, unsigned signal, void *value,
                        int has_value)
{
    long id = POSIX_ITIMERS;
    while (find(call->process, id))
        id++;
    if (signal >= NSIG || id == POSIX_ITIMERS + POSIX_TIMER_LIMIT)
        return signal >= NSIG ? -EINVAL : -EAGAIN;
    return create(call->process, (struct timer){.id = (int)id,
                                                .counts_cpu_time = counts_cpu_time,
                                                .signal = (int)signal,
                                                .value = has_value ? value : (void *)id});
}

long posix_timer_get(struct call *call, long id, address state_at)
{
    struct timer *timer;
    TRY(get(call->process, id, &timer));
    advance(call->process, timer);
    il_time now = clock_of(call->process, timer);
    struct posix_timer state = {timer->due > now ? timer->due - now : timer->due != 0,
                                timer->period, timer->overruns};
    return call_write(call, state_at, &state, sizeof state);
}

/* `first` is 0 to stop it, and else a duration, unless it `is_absolute`. */
long posix_timer_set(struct call *call, long id, il_time first, il_time period, int is_absolute,
                     address old_at)
{
    struct timer *timer;
    TRY(first > INT64_MAX || period > INT64_MAX ? -EINVAL : get(call->process, id, &timer));
    if (old_at)
        TRY(posix_timer_get(call, id, old_at));
    timer->due = !first || is_absolute ? first : clock_of(call->process, timer) + first;
    timer->period = period;
    timer->overruns = 0;
    advance(call->process, timer);
    return 0;
}

long posix_timer_delete(struct call *call, long id)
{
    struct timer *timer = id >= POSIX_ITIMERS ? find(call->process, id) : NULL;
    if (!timer)
        return -EINVAL;
    delete_timer(call->process, timer);
    return 0;
}
