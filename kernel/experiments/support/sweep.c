/* The rounds of a sweep: start the threads, step through them, and see that they all came back. */
#include "experiments/support/sweep.h"

#include "arch/log.h"
#include "experiments/support/stepper.h"
#include "lib/format.h"
#include "sched/scheduler.h"
#include "sched/tick.h"
#include "sync/inheritance.h"
#include "sync/kernel_thread.h"

struct actor {
    struct kernel_thread thread;
    void (*function)(void);
    _Atomic bool done;
};

static struct actor first, second, rival;

/* No interrupt but ours. A handler is not stepped, so one that waited for the guard while the other
 * CPU is held inside it would wait for ever. */
static void put_off_timer(void)
{
    this_cpu->slice_end = clock_now() + IL_SECOND;
    tick_set_alarm();
}

static void act_on_first_cpu(void *argument)
{
    struct actor *me = argument;
    if (me == &first)
        stepper_begin();
    me->function();
    me->done = true;
    if (first.done && second.done)
        stepper_end();
    GUARDED(scheduler_block()); /* ending a thread is no part of the test */
}

static void act_as_rival(void *argument)
{
    struct actor *me = argument;
    GUARDED(put_off_timer());
    stepper_begin();
    me->function();
    stepper_end();
    me->done = true;
}

static void start(struct actor *actor, const char *name, void (*function)(void))
{
    actor->function = function;
    actor->done = !function;
    if (!function)
        return;
    bool is_rival = actor == &rival;
    kernel_thread_init(&actor->thread, name, SWEEP_PRIORITY,
                       is_rival ? act_as_rival : act_on_first_cpu, actor);
    actor->thread.thread.affinity = 1U << is_rival;
    scheduler_ready(&actor->thread.thread);
}

static void finish(struct actor *actor)
{
    if (!actor->function)
        return;
    if (actor != &rival) {
        require(actor->done, "the %s thread sleeps for ever", actor->thread.thread.name);
        GUARDED(scheduler_ready(&actor->thread.thread));
    }
    kernel_thread_join(&actor->thread);
}

unsigned sweep_once(const struct sweep *sweep, unsigned instruction)
{
    if (sweep->rival && cpu_count < 2)
        panic("this sweep needs two CPUs");
    guard_enter();
    scheduler_set_affinity(current_thread(), 1);
    thread_set_priority(current_thread(), SWEEP_PRIORITY - 10);
    guard_leave();
    if (sweep->prepare)
        sweep->prepare();
    stepper_prepare(instruction, sweep->interrupt);

    guard_enter();
    put_off_timer();
    start(&first, "first", sweep->section);
    start(&second, "second", sweep->second);
    start(&rival, "rival", sweep->rival);
    guard_leave(); /* they outrank us, so we are back only when they are done or asleep */

    unsigned counted = stepper_conclude();
    finish(&first);
    finish(&second);
    finish(&rival);
    if (sweep->check)
        sweep->check();
    return counted;
}

unsigned sweep_all(const struct sweep *sweep)
{
    unsigned instruction = 0;
    while (sweep_once(sweep, instruction) > instruction)
        instruction++;
    log_printf("@swept instructions=%u\n", instruction);
    return instruction;
}

static void end_slice(struct gate *gate)
{
    (void)gate;
    this_cpu->slice_is_over = this_cpu->reschedule = true;
}

struct gate sweep_preemption = {.name = "end of slice", .epilogue = end_slice};

void broken(const char *format, ...)
{
    machine_freeze();
    char text[200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    log_printf("\n@broken");
    log_field("text", text);
    machine_exit(1);
}
