/* The specification of the guard. Each CPU has a queue of epilogues. Whoever leaves the guard runs
 * them in order, and then lets the higher thread run.
 *
 * Two threads, Low and High, are on one CPU, "here", and can be moved together. The next operation
 * is performed by whoever has that CPU: a thread or an epilogue. So an interrupt can come anywhere
 * in a nest of epilogues and switches, and the model says where control must show up next. */
#include "arch/apic.h"
#include "experiments/support/watchdog.h"
#include "spec_in_kernel.h"

enum { GATES = 4, NO_GATE = -1 };
enum { ENTER, LEAVE, INTERRUPT, INTERRUPT_THERE, RETURN, WAKE, BLOCK, MOVE };

static const char *const gate_names[] = {"A", "B", "C", "D", NULL};
static const char *const enter_names[] = {"", ", with interrupts off", NULL};
static const char *const leave_names[] = {"guard_leave()", "guard_leave_masked()", NULL};
static const struct operation_kind kinds[] = {
    [ENTER] = {8, "guard_enter()%s", {enter_names}},
    [LEAVE] = {4, "%s", {leave_names}},
    [INTERRUPT] = {6, "interrupt %s comes", {gate_names}},
    [INTERRUPT_THERE] = {2, "interrupt %s comes on the other CPU", {gate_names}},
    [RETURN] = {8, "the epilogue returns", {NULL}},
    [WAKE] = {5, "thread High is woken", {NULL}},
    [BLOCK] = {5, "thread High blocks", {NULL}},
    [MOVE] = {2, "both threads are sent to the other CPU; guard_leave()", {NULL}},
};

/* ---- The model ---- */

static struct queue {
    int gates[GATES];
    _Atomic int length;
} queues[2];

static struct place {
    bool is_high, is_guarded;
    int epilogue;
} place = {.epilogue = NO_GATE};

static unsigned here;
static bool high_is_awake;

static void queue_add(struct queue *queue, int gate)
{
    for (int i = 0; i < queue->length; i++)
        if (queue->gates[i] == gate)
            return;
    queue->gates[queue->length] = gate;
    queue->length++;
}

static int queue_take(struct queue *queue)
{
    if (queue->length == 0)
        return NO_GATE;
    int first = queue->gates[0];
    for (int i = 1; i < queue->length; i++)
        queue->gates[i - 1] = queue->gates[i];
    queue->length--;
    return first;
}

/* High wakes up inside scheduler_block, and so with the guard held. */
static void model_leaving(void)
{
    place.epilogue = queue_take(&queues[here]);
    bool switches = place.epilogue == NO_GATE && high_is_awake && !place.is_high;
    place.is_high |= switches;
    place.is_guarded = place.epilogue != NO_GATE || switches;
}

static bool allows(struct operation it)
{
    bool thread_holds_guard = place.is_guarded && place.epilogue == NO_GATE;
    switch (it.kind) {
    case ENTER:
        return !place.is_guarded;
    case LEAVE:
        return thread_holds_guard;
    case RETURN:
        return place.epilogue != NO_GATE;
    case WAKE:
        return place.is_guarded && !high_is_awake;
    case BLOCK:
        return thread_holds_guard && place.is_high;
    case MOVE:
        return thread_holds_guard && place.is_high == high_is_awake && queues[0].length == 0 &&
               queues[1].length == 0;
    default:
        return true;
    }
}

static bool winds_down(struct operation *next)
{
    *next = (struct operation){.kind = place.epilogue != NO_GATE ? RETURN
                                       : !place.is_guarded       ? ENTER
                                       : place.is_high           ? BLOCK
                                                                 : LEAVE};
    return place.is_guarded || place.is_high;
}

static void reset(void)
{
    /* Winding down has left nothing to do. */
}

/* ---- The real thing ---- */

static struct gate gates[GATES];
static struct thread *low, *high;
static _Atomic unsigned prologues;
static volatile bool somebody_is_inside; /* here, between two operations */

static const char *gate_name(const struct gate *gate)
{
    return gate ? gate->name : "none";
}

static void compare_cpu(const struct gate *epilogue, bool is_guarded)
{
    EXPECT_NAME(this_cpu->level, is_guarded ? LEVEL_EPILOGUE : LEVEL_THREAD, level_name, "level");
    EXPECT_NAME(this_cpu->epilogue, epilogue, gate_name, "this_cpu->epilogue");
    EXPECT_NAME(interrupts_are_enabled(), true, on_or_off, "the interrupt flag");
    EXPECT(this_cpu->irq_depth, 0, "irq_depth");
}

static const struct gate *skip_real_devices(const struct gate *gate)
{
    while (gate && (gate < gates || gate >= gates + GATES))
        gate = gate->next[here];
    return gate;
}

/* A damaged queue would otherwise show only later, as an epilogue that is stranded. */
static void compare_queue(const char *after)
{
    const struct gate *gate = skip_real_devices(this_cpu->pending);
    for (int i = 0; i <= queues[here].length; i++) {
        EXPECT_NAME(gate, i < queues[here].length ? &gates[queues[here].gates[i]] : NULL, gate_name,
                    "after %s, gate %d of the queue of CPU %u", after, i + 1, here);
        gate = gate ? skip_real_devices(gate->next[here]) : NULL;
    }
}

static void compare(const struct gate *epilogue)
{
    const struct gate *expected = place.epilogue == NO_GATE ? NULL : &gates[place.epilogue];
    require(epilogue || !expected,
            "epilogue %s is stranded: guard_leave_masked should run it now on CPU %u, but thread "
            "%s goes on",
            gate_name(expected), here, thread_name(current_thread()));
    EXPECT_NAME(epilogue, expected, gate_name, "the epilogue that runs");
    EXPECT_NAME(current_thread(), place.is_high ? high : low, thread_name, "the running thread");
    EXPECT(this_cpu->index, here, "the CPU");
    compare_cpu(epilogue, place.is_guarded);
    somebody_is_inside = place.is_guarded;
    if (place.is_guarded)
        return compare_queue("guard_leave_masked has taken the first off");
    require(!this_cpu->reschedule, "the guard was left with this_cpu->reschedule still set");
    for (int turns = 0; queues[1 - here].length > 0 || cpus[1 - here].level != LEVEL_THREAD;
         turns++) {
        require(turns < 5000, "the guard is free, but the other CPU does not run its epilogues");
        cpu_pause();
    }
}

static void interrupt(unsigned cpu, int gate)
{
    unsigned before = prologues;
    queue_add(&queues[cpu], gate);
    bool must_wait = place.is_guarded;
    if (cpu == here && !must_wait)
        model_leaving();
    apic_send(cpus[cpu].apic_id, VECTOR_SPARE + gate);
    for (int turns = 0; prologues == before; turns++) {
        require(turns < 5000, "the other CPU waits for the guard with interrupts off");
        cpu_pause();
    }
    cpu_pause(); /* the other CPU gets as far as it can */
    if (must_wait)
        compare_queue("guard_defer");
}

static void perform(struct operation it)
{
    switch (it.kind) {
    case ENTER:
        place.is_guarded = true;
        if (it.arguments[0])
            interrupts_disable();
        return guard_enter();
    case LEAVE:
        model_leaving();
        somebody_is_inside = false;
        if (it.arguments[0] == 0)
            return guard_leave();
        guard_leave_masked();
        require(!interrupts_are_enabled(), "guard_leave_masked returned with interrupts on");
        return interrupts_enable();
    case INTERRUPT:
    case INTERRUPT_THERE:
        return interrupt(it.kind == INTERRUPT ? here : 1 - here, it.arguments[0]);
    case WAKE:
        high_is_awake = true;
        return scheduler_ready(high);
    case BLOCK: /* Low goes on where it was preempted, which is on its way out of the guard */
        high_is_awake = place.is_high = somebody_is_inside = false;
        model_leaving();
        return scheduler_block();
    default:
        here = 1 - here;
        scheduler_set_affinity(low, 1U << here);
        scheduler_set_affinity(high, 1U << here);
        model_leaving();
        somebody_is_inside = false;
        return guard_leave();
    }
}

/* Returns only from an epilogue. */
static void go_on(const struct gate *epilogue)
{
    for (;;) {
        struct operation next;
        compare(epilogue);
        if (!spec_next(&next))
            pass();
        if (next.kind == RETURN)
            break;
        perform(next);
    }
    somebody_is_inside = false;
    model_leaving();
}

static bool prologue(struct gate *gate)
{
    (void)gate;
    prologues++;
    return true;
}

static void epilogue(struct gate *gate)
{
    if (this_cpu->index == here)
        return go_on(gate);
    require(!somebody_is_inside, "the other CPU ran an epilogue while this one held the guard");
    compare_cpu(gate, true);
    int expected = queue_take(&queues[1 - here]);
    EXPECT_NAME(gate, expected == NO_GATE ? NULL : &gates[expected], gate_name,
                "the epilogue that the other CPU runs");
}

static void be_high(void *unused)
{
    (void)unused;
    guard_enter();
    silence_timer();
    scheduler_block();
    go_on(NULL);
}

static void be_low(void *unused)
{
    static const struct spec spec = {kinds, COUNT(kinds), 1000, 50, reset, allows, winds_down};
    (void)unused;
    guard_enter();
    silence_timer();
    low = current_thread();
    scheduler_set_affinity(high, 1);
    guard_leave();
    spec_begin(&spec, test_command[1]);
    go_on(NULL);
}

TEST(spec_guard)
{
    CHECK(cpu_count >= 2);
    watchdog_feed();
    for (int i = 0; i < GATES; i++) {
        gates[i] = (struct gate){.name = gate_names[i], .prologue = prologue, .epilogue = epilogue};
        gate_attach(VECTOR_SPARE + i, &gates[i]);
    }
    static struct kernel_thread low_thread, high_thread;
    high = &high_thread.thread;
    start_thread(&high_thread, "High", HIGHER, 2, be_high, NULL);
    await_state(high, IL_THREAD_BLOCKED);
    start_thread(&low_thread, "Low", HIGH, 1, be_low, NULL);
    kernel_thread_join(&low_thread);
}

/* ---- guard_defer alone, which can be tried before the guard can be left ---- */

static const struct operation_kind defer_kinds[] = {{1, "guard_defer(%s)", {gate_names}}};

static bool always(struct operation it)
{
    (void)it;
    return true;
}

static bool never(struct operation *next)
{
    (void)next;
    return false;
}

/* A gate that has left a queue keeps its old link. */
static void empty_the_queue(void)
{
    this_cpu->pending = NULL;
    queues[0].length = 0;
    for (int i = 0; i < GATES; i++)
        gates[i] = (struct gate){.name = gate_names[i], .next = {&gates[(i + 1) % GATES]}};
}

EARLY_TEST(early_spec_guard_defer)
{
    static const struct spec spec = {defer_kinds, 1, 100, 8, empty_the_queue, always, never};
    interrupts_disable();
    this_cpu->level = LEVEL_PROLOGUE;
    spec_begin(&spec, test_command[1]);
    for (struct operation next; spec_next(&next);) {
        queue_add(&queues[0], next.arguments[0]);
        guard_defer(&gates[next.arguments[0]]);
        require(!interrupts_are_enabled(), "guard_defer turned interrupts on");
        const struct gate *gate = this_cpu->pending;
        for (int i = 0; i < queues[0].length; i++, gate = gate->next[0])
            EXPECT_NAME(gate, &gates[queues[0].gates[i]], gate_name, "gate %d of the queue", i + 1);
        require(!gate, "the queue goes on with %s, where it should end", gate_name(gate));
    }
}
