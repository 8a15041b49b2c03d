/* Priority inversion: a high thread waits behind a low one. */
#include "scenario.h"

enum { LOW_WORK = 2, MEDIUM_WORK = 50, TICKS_OF_SPINNING = 30 };

static void (*lock)(int priority), (*unlock)(int priority);
static il_handle low_may_start, others_ready, high_done;
static atomic_int low_work, medium_work;
static il_time ready_at, high_waited;
static int medium_work_meanwhile, low_priority;

/* Nobody prints until the end: a thread that waits for the console gives its CPU away. */
static void take_place(int priority, il_handle cue)
{
    run_on_cpu(0);
    must(il_thread_set_priority(il_thread_self(), priority, IL_FIFO));
    il_wait(cue, IL_FOREVER);
}

static void compute(atomic_int *done, int duration)
{
    for (int i = 0; i < duration; i++, tally(done, 1))
        for (il_time end = il_now() + IL_MILLISECOND; il_now() < end;)
            continue;
}

static void low(int unused)
{
    (void)unused;
    take_place(LOW, low_may_start);
    lock(LOW);
    ready_at = il_now();
    il_event_set(others_ready);
    compute(&low_work, LOW_WORK);
    struct il_thread_info info;
    il_thread_info(il_thread_self(), &info);
    low_priority = info.priority;
    unlock(LOW);
}

static void medium(int unused)
{
    (void)unused;
    take_place(MEDIUM, others_ready);
    compute(&medium_work, MEDIUM_WORK);
}

static void high(int unused)
{
    (void)unused;
    take_place(HIGH, others_ready);
    lock(HIGH);
    high_waited = il_now() - ready_at;
    medium_work_meanwhile = peek(&medium_work);
    unlock(HIGH);
    il_event_set(high_done);
}

/* The main thread outranks them all, so it can still speak when High never gives up the CPU. */
static void observe(struct worker *watched)
{
    struct il_thread_info info;
    il_time cpu_time = 0;
    for (int ticks = 0; il_wait(high_done, il_now() + 5 * IL_MILLISECOND) == IL_TIMED_OUT;) {
        must(il_thread_info(peek(&watched->handle), &info));
        ticks += info.cpu_time != cpu_time;
        cpu_time = info.cpu_time;
        if (ticks < TICKS_OF_SPINNING || peek(&low_work) > 0)
            continue;
        il_thread_set_priority(peek(&watched->handle), IL_PRIORITY_MIN, IL_FIFO);
        broken("inversion: High has spun for %.1f ms, and Low, who holds the lock, has not run",
               milliseconds(il_now() - ready_at));
    }
}

void run_scenario(void (*take)(int priority), void (*release)(int priority))
{
    cannot_be_explored("it is about priorities, which the search ignores");
    lock = take;
    unlock = release;
    low_may_start = must(il_event_create("low_may_start", IL_EVENT_MANUAL));
    others_ready = must(il_event_create("others_ready", IL_EVENT_MANUAL));
    high_done = must(il_event_create("high_done", IL_EVENT_MANUAL));
    start_worker("Low", low, UNNUMBERED);
    start_worker("Medium", medium, UNNUMBERED);
    struct worker *watched = start_worker("High", high, UNNUMBERED);
    let_others_block();
    must(il_thread_set_priority(il_thread_self(), OBSERVER, IL_ROUND_ROBIN));
    run_on_cpu(0);
    il_event_set(low_may_start);
    observe(watched);
    join_workers();

    report("  Low (priority %d) held the lock for %d ms of work, at priority %d", LOW, LOW_WORK,
           low_priority);
    report("  High (priority %d) waited %.1f ms for it", HIGH, milliseconds(high_waited));
    report("  Medium (priority %d) meanwhile did %d of its %d ms of work", MEDIUM,
           medium_work_meanwhile, MEDIUM_WORK);
    require(medium_work_meanwhile == 0, "inversion: High waited for Medium, who shares no lock");
    held("High waited for Low's critical section and for nothing else");
}

static const struct variant variants[] = {
    {"inherit", inherit, RIGHT, "the holder borrows its waiter's priority", 0},
    {"ceiling", ceiling, RIGHT, "the holder always runs at the lock's priority", 0},
    {"plain", plain, WRONG, "Medium runs ahead of Low, and so of High", 0},
    {"spin", spin, WRONG, "High spins, so Low never runs again", 0},
    {0},
};

int main(int argc, char **argv)
{
    static const struct demo demo = {
        .shows = "Low holds a lock that High needs. What happens when Medium becomes ready?",
        .variants = variants,
    };
    return demo_main(&demo, argc, argv);
}
