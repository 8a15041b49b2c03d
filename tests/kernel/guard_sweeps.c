/* The guard, disturbed at every one of its instructions. */
#include "check.h"
#include "experiments/support/sweep.h"

static struct device {
    struct gate gate;
    volatile bool wants_epilogue[2]; /* on each CPU */
} devices[3];

static volatile bool inside;
static int raised_inside; /* how many devices interrupt while the guard is held */

static void be_alone(const char *who)
{
    require(!inside, "%s ran while somebody else held the guard", who);
    require(this_cpu->level == LEVEL_EPILOGUE, "%s holds the guard at another level", who);
    require(interrupts_are_enabled(), "%s holds the guard with interrupts off", who);
}

static bool ask(struct gate *gate)
{
    return container_of(gate, struct device, gate)->wants_epilogue[this_cpu->index] = true;
}

static void serve(struct gate *gate)
{
    be_alone("an epilogue");
    require(this_cpu->epilogue == gate, "an epilogue runs, and this_cpu->epilogue is not its gate");
    inside = true;
    container_of(gate, struct device, gate)->wants_epilogue[this_cpu->index] = false;
    inside = false;
}

static struct gate *device(int index)
{
    devices[index].gate = (struct gate){.name = "device", .prologue = ask, .epilogue = serve};
    return &devices[index].gate;
}

static void nothing_is_stranded(void)
{
    for (size_t i = 0; i < COUNT(devices); i++)
        require(!devices[i].wants_epilogue[this_cpu->index],
                "an epilogue is stranded: the guard is free, and it has not run");
    require(!this_cpu->reschedule, "the guard is free, and the scheduler's turn is stranded");
}

/* As an interrupt would, but in fewer instructions. */
static void defer(struct gate *gate)
{
    interrupts_disable();
    this_cpu->level = LEVEL_PROLOGUE;
    ask(gate);
    guard_defer(gate);
    this_cpu->level = LEVEL_EPILOGUE;
    interrupts_enable();
}

static void pass_guard(void)
{
    guard_enter();
    be_alone("a thread");
    inside = true;
    for (int i = 0; i < raised_inside; i++)
        defer(&devices[i].gate);
    inside = false;
    guard_leave();
    require(interrupts_are_enabled(), "guard_leave returned with interrupts off");
    interrupts_disable();
    nothing_is_stranded();
    interrupts_enable();
}

static void watch_calls(const struct entry_frame *at)
{
    require(at->rip != (uintptr_t)scheduler_reschedule || at->rflags & FLAG_INTERRUPTS,
            "scheduler_reschedule is called with interrupts off");
}

static void sweep(struct sweep it)
{
    it.section = pass_guard;
    CHECK(sweep_all(&it) > 20);
}

TEST(sweep_guard)
{
    sweep((struct sweep){.interrupt = device(0)});
}

/* The interrupt is of the first gate in the queue, the last, and one that is not in it. */
TEST(sweep_guard_with_an_epilogue_pending)
{
    raised_inside = 2;
    struct gate *gates[] = {device(0), device(1), device(2)};
    for (size_t i = 0; i < COUNT(devices); i++)
        sweep((struct sweep){.interrupt = gates[i]});
}

static void pass_guard_and_be_preempted(void)
{
    guard_enter();
    this_cpu->slice_is_over = this_cpu->reschedule = true;
    guard_leave();
    pass_guard();
}

TEST(sweep_guard_with_a_switch)
{
    sweep_all(&(struct sweep){.section = pass_guard_and_be_preempted,
                              .second = pass_guard,
                              .other_interrupt = device(0),
                              .preempts = true,
                              .watch = watch_calls});
}

TEST(sweep_guard_with_a_move)
{
    raised_inside = 1;
    device(0);
    sweep((struct sweep){.moves = true});
}

static void guarded_twice(void)
{
    for (int i = 0; i < 2; i++) {
        guard_enter();
        be_alone("a thread");
        inside = true;
        cpu_pause(); /* the other CPU's turn */
        inside = false;
        guard_leave();
    }
}

TEST(sweep_guard_against_a_rival)
{
    raised_inside = 1;
    sweep((struct sweep){.rival = guarded_twice, .other_interrupt = device(0)});
}
