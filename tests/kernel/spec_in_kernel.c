#include "spec_in_kernel.h"

#include "arch/log.h"
#include "experiments/support/watchdog.h"
#include "lib/format.h"

static void explain(void)
{
    spec_explain(log_printf);
}

void spec_will_begin(void)
{
    explain_failure_with(explain);
}

void spec_will_operate(void)
{
    static unsigned operations;
    if (operations++ % 8 == 0) /* setting a timer is slow in an emulator */
        watchdog_feed();
}

void differs(long actual, long expected, const char *what, ...)
{
    char text[180];
    va_list arguments;
    va_start(arguments, what);
    vsnprintf(text, sizeof text, what, arguments);
    va_end(arguments);
    broken("%s is %ld, expected %ld", text, actual, expected);
}

const char *status_name(enum il_status status)
{
    static const char *const names[] = {
        [-IL_OK] = "IL_OK",
        [-IL_TIMED_OUT] = "IL_TIMED_OUT",
        [-IL_INTERRUPTED] = "IL_INTERRUPTED",
        [-IL_CLOSED] = "IL_CLOSED",
        [-IL_OWNER_DIED] = "IL_OWNER_DIED",
        [-IL_NOT_OWNER] = "IL_NOT_OWNER",
        [-IL_ALREADY_OWNER] = "IL_ALREADY_OWNER",
        [-IL_LIMIT] = "IL_LIMIT",
    };
    unsigned index = -status;
    return index < COUNT(names) && names[index] ? names[index] : "another status";
}

const char *state_name(enum il_thread_state state)
{
    static const char *const names[] = {"IL_THREAD_READY", "IL_THREAD_RUNNING", "IL_THREAD_BLOCKED",
                                        "IL_THREAD_ENDED"};
    return state < COUNT(names) ? names[state] : "no state at all";
}

const char *level_name(enum level level)
{
    static const char *const names[] = {"LEVEL_THREAD", "LEVEL_EPILOGUE", "LEVEL_PROLOGUE"};
    return level < COUNT(names) ? names[level] : "no level at all";
}

const char *thread_name(const struct thread *thread)
{
    return thread ? thread->name : "nobody";
}

const char *on_or_off(bool is_on)
{
    return is_on ? "on" : "off";
}

/* ---- The crew ---- */

static struct member {
    struct operation order;
    _Atomic enum { ABSENT, IDLE, ORDERED, BUSY } state;
} crew[CREW_LIMIT + 1];
static void (*crew_obeys)(struct operation);

static void serve(void *argument)
{
    struct member *me = argument;
    GUARDED(silence_timer());
    for (;;) {
        for (me->state = IDLE; me->state != ORDERED;)
            cpu_pause();
        me->state = BUSY;
        crew_obeys(me->order);
    }
}

void crew_start(unsigned size, void (*obey)(struct operation))
{
    if (cpu_count <= size)
        panic("this test needs --cpus %u", size + 1);
    crew_obeys = obey;
    watchdog_feed();
    for (unsigned cpu = 1; cpu <= size; cpu++) {
        spawn_on(1U << cpu, NORMAL, serve, &crew[cpu]);
        crew_await(cpu);
    }
    GUARDED(silence_timer());
}

void crew_order(unsigned cpu, struct operation operation)
{
    crew[cpu].order = operation;
    for (crew[cpu].state = ORDERED; crew[cpu].state == ORDERED;)
        cpu_pause();
}

bool crew_is_busy(unsigned cpu)
{
    return crew[cpu].state != IDLE;
}

void crew_await(unsigned cpu)
{
    while (crew_is_busy(cpu))
        cpu_pause();
}
