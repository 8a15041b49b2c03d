/* The specification of the scheduler. Every thread has a rank in the one order of all ready
 * threads; a CPU's best is the first of those that may run there.
 *
 * A test of the scheduler cannot lean on it. So this takes the CPUs over, with interrupts off and
 * idle threads of its own, and passes a baton between them in place of the guard. Whichever thread
 * has the baton's CPU compares, and performs the next operation; the switches are real. On a larger
 * machine, the model's three CPUs are its first, its middle and its last. */
#include "arch/apic.h"
#include "lib/format.h"
#include "sched/ready.h"
#include "spec_in_kernel.h"

enum { CPUS = 3, THREADS = 5, ALL = THREADS + CPUS, NOBODY = -1 };
enum { ADD, REMOVE, WAKE, PRIORITY, AFFINITY, POLICY, BLOCK, YIELD, RESCHEDULE };

static const char *const names[] = {"A", "B", "C", "D", "E", NULL};
static const char *cpu_names[CPUS + 1], *affinity_names[1 << CPUS];
static const char *const end_names[] = {"FRONT", "BACK", NULL};
static const char *const policy_names[] = {"IL_ROUND_ROBIN", "IL_FIFO", NULL};
static const char *const slice_names[] = {"", ", with slice_is_over set", NULL};
static const char *const priority_names[] = {"1", "15", "16", "17", "31", "32", "48", "63", NULL};
static const int priorities[] = {1, 15, 16, 17, 31, 32, 48, 63};

static const struct operation_kind kinds[] = {
    [ADD] = {6, "ready_add(%s, %s)", {names, end_names}},
    [REMOVE] = {2, "ready_remove(%s), which is blocked from now on", {names}},
    [WAKE] = {6, "CPU %s: scheduler_ready(%s)", {cpu_names, names}},
    [PRIORITY] = {2, "thread %s gets priority %s", {names, priority_names}},
    [AFFINITY] = {2, "thread %s may use CPUs: %s", {names, affinity_names}},
    [POLICY] = {1, "thread %s gets the policy %s", {names, policy_names}},
    [BLOCK] = {3, "CPU %s: scheduler_block()", {cpu_names}},
    [YIELD] = {4, "CPU %s: scheduler_yield()%s", {cpu_names, slice_names}},
    [RESCHEDULE] = {10, "CPU %s: scheduler_reschedule()%s", {cpu_names, slice_names}},
};

/* What a test leaves out, so that each check of the lab is about one thing. */
static struct scope {
    unsigned cpus;
    bool only_queues, no_yield, no_slices, no_fifo, no_affinity;
} scope;

/* ---- The model ---- */

static struct model {
    enum il_thread_state state;
    int priority;
    long rank; /* among ready equals, the lowest comes first */
    uint32_t affinity;
    bool is_fifo;
    unsigned preemptions;
} models[ALL];

static int running[CPUS];
static long ranks_given;

/* What the last operation must have done to its CPU. */
static struct duties {
    bool asks, is_content, clears_slice, resumes_tick;
} duties;

static int best_for(unsigned cpu)
{
    int best = NOBODY;
    for (int i = 0; i < THREADS; i++) {
        const struct model *it = &models[i];
        if (it->state == IL_THREAD_READY && it->affinity >> cpu & 1 &&
            (best == NOBODY || it->priority > models[best].priority ||
             (it->priority == models[best].priority && it->rank < models[best].rank)))
            best = i;
    }
    return best;
}

static int lead_over(unsigned cpu)
{
    int best = best_for(cpu);
    return best == NOBODY ? -1 : models[best].priority - models[running[cpu]].priority;
}

static void model_ready(int thread, enum queue_end end)
{
    models[thread].state = IL_THREAD_READY;
    models[thread].rank = end == BACK ? ++ranks_given : -++ranks_given;
}

static void model_switch(unsigned cpu, int next)
{
    running[cpu] = next == NOBODY ? THREADS + (int)cpu : next;
    models[running[cpu]].state = IL_THREAD_RUNNING;
}

static void model_yield(unsigned cpu)
{
    if (lead_over(cpu) < 0)
        return;
    for (unsigned other = 0; other < scope.cpus; other++)
        duties.asks |= models[running[other]].priority < models[running[cpu]].priority;
    model_ready(running[cpu], BACK);
    model_switch(cpu, best_for(cpu));
}

static void model_reschedule(unsigned cpu, bool slice_is_over)
{
    struct model *current = &models[running[cpu]];
    bool had_its_turn = slice_is_over && !current->is_fifo;
    bool stays = lead_over(cpu) < !had_its_turn && current->affinity >> cpu & 1;
    duties = (struct duties){.asks = !stays, .is_content = stays, .clears_slice = true};
    if (stays)
        return;
    int next = best_for(cpu);
    duties.resumes_tick = running[cpu] >= THREADS;
    current->preemptions += running[cpu] < THREADS;
    model_ready(running[cpu], had_its_turn ? BACK : FRONT);
    model_switch(cpu, next);
}

static bool is_on_a_cpu(struct operation it)
{
    return it.kind == WAKE || it.kind >= BLOCK;
}

static bool allows(struct operation it)
{
    unsigned first = it.arguments[0], second = it.arguments[1];
    if (is_on_a_cpu(it) && (scope.only_queues || first >= scope.cpus))
        return false;
    switch (it.kind) {
    case ADD:
        return models[first].state == IL_THREAD_BLOCKED;
    case REMOVE:
        return models[first].state == IL_THREAD_READY;
    case WAKE:
        return models[second].state == IL_THREAD_BLOCKED;
    case AFFINITY:
        return !scope.no_affinity;
    case POLICY:
        return !scope.no_fifo;
    case BLOCK:
        return running[first] < THREADS;
    case YIELD:
        return running[first] < THREADS && !scope.no_yield && !(second && scope.no_slices);
    case RESCHEDULE:
        return !(second && scope.no_slices);
    default:
        return true;
    }
}

/* Taking the ready threads out from the front shows all of their order. */
static bool winds_down(struct operation *next)
{
    for (int cpu = 0; cpu < CPUS; cpu++) {
        bool is_busy = running[cpu] < THREADS;
        *next = is_busy ? (struct operation){BLOCK, {cpu}}
                        : (struct operation){REMOVE, {best_for(cpu)}};
        if (is_busy || best_for(cpu) != NOBODY)
            return true;
    }
    return false;
}

/* ---- The real thing ---- */

static struct kernel_thread stand_ins[ALL]; /* of each, only the bare thread is used */
static _Atomic unsigned baton, cpus_taken;
static struct operation due;
static bool is_due; /* on the CPU that has the baton */

static struct thread *real(int thread)
{
    return thread == NOBODY ? NULL : &stand_ins[thread].thread;
}

static unsigned real_cpu(unsigned cpu)
{
    return cpu_count < CPUS ? cpu : cpu * (cpu_count - 1) / (CPUS - 1);
}

static unsigned my_cpu(void)
{
    unsigned cpu = 0;
    while (real_cpu(cpu) != this_cpu->index)
        cpu++;
    return cpu;
}

static uint32_t real_affinity(uint32_t affinity)
{
    uint32_t bits = 0;
    for (unsigned cpu = 0; cpu < CPUS; cpu++)
        bits |= (affinity >> cpu & 1) << real_cpu(cpu);
    return bits;
}

static void name_the_cpus(void)
{
    static char texts[1 << CPUS][sizeof "00 00 00"];
    for (unsigned affinity = 1; affinity < 1 << CPUS; affinity++) {
        char *text = texts[affinity];
        for (unsigned cpu = 0, used = 0; cpu < CPUS; cpu++)
            if (affinity >> cpu & 1)
                used +=
                    snprintf(text + used, sizeof *texts - used, used ? " %u" : "%u", real_cpu(cpu));
        affinity_names[affinity - 1] = text;
    }
    for (unsigned cpu = 0; cpu < CPUS; cpu++)
        cpu_names[cpu] = texts[1 << cpu];
}

static void reset(void)
{
    for (int i = 0; i < THREADS; i++) {
        models[i] = (struct model){.state = IL_THREAD_BLOCKED, .priority = NORMAL, .affinity = 7};
        real(i)->priority = real(i)->base_priority = NORMAL;
        real(i)->affinity = real_affinity(7);
        real(i)->policy = IL_ROUND_ROBIN;
        real(i)->preemptions = 0;
    }
}

static void compare_duties(void)
{
    require(!duties.asks || this_cpu->reschedule,
            "this_cpu->reschedule is clear, expected set: no other CPU will hear of ready threads");
    require(!duties.is_content || !this_cpu->reschedule,
            "the thread stays, but this_cpu->reschedule is still set");
    require(!duties.is_content || !this_cpu->offer_is_due,
            "the thread stays, but offer_ready_threads was not called");
    require(!duties.clears_slice || !this_cpu->slice_is_over, "slice_is_over is still set");
    require(!duties.resumes_tick || this_cpu->slice_end != IL_FOREVER,
            "the CPU has stopped idling, but tick_resume was not called");
    require(this_cpu->level == LEVEL_EPILOGUE, "the guard was left");
    duties = (struct duties){0};
}

static void compare(void)
{
    for (unsigned cpu = 0; cpu < scope.cpus; cpu++)
        EXPECT_NAME(cpus[real_cpu(cpu)].current, real(running[cpu]), thread_name,
                    "the thread on CPU %u", real_cpu(cpu));
    for (int i = 0; i < THREADS + (int)scope.cpus; i++) {
        EXPECT_NAME(real(i)->state, models[i].state, state_name, "the state of %s", real(i)->name);
        EXPECT(real(i)->preemptions, models[i].preemptions, "%s->preemptions", real(i)->name);
        EXPECT(real(i)->priority, models[i].priority, "the priority of %s", real(i)->name);
    }
    for (unsigned cpu = 0; cpu < CPUS; cpu++)
        EXPECT_NAME(ready_first(real_cpu(cpu)), real(best_for(cpu)), thread_name, "ready_first(%u)",
                    real_cpu(cpu));
    compare_duties();
}

/* The priority that counts is the inherited one, so the base priority stays as it is. */
static void set_priority(int thread, int priority)
{
    if (models[thread].state == IL_THREAD_READY)
        model_ready(thread, priority > models[thread].priority ? BACK : FRONT);
    models[thread].priority = priority;
    scheduler_set_priority(real(thread), priority);
}

static void perform(struct operation it)
{
    unsigned first = it.arguments[0], second = it.arguments[1];
    switch (it.kind) {
    case ADD:
        model_ready(first, second);
        return ready_add(real(first), second);
    case REMOVE:
        ready_remove(real(first));
        models[first].state = real(first)->state = IL_THREAD_BLOCKED;
        return;
    case WAKE:
        model_ready(second, BACK);
        return scheduler_ready(real(second));
    case PRIORITY:
        return set_priority(first, priorities[second]);
    case AFFINITY:
        models[first].affinity = second + 1;
        real(first)->affinity = real_affinity(second + 1);
        return;
    case POLICY:
        real(first)->policy = second;
        models[first].is_fifo = second == IL_FIFO;
        return;
    case BLOCK:
        duties.asks = this_cpu->reschedule;
        models[running[first]].state = IL_THREAD_BLOCKED;
        model_switch(first, best_for(first));
        return scheduler_block();
    case YIELD:
        duties.asks = this_cpu->reschedule;
        this_cpu->slice_is_over = second;
        model_yield(first);
        return scheduler_yield();
    default:
        this_cpu->reschedule = this_cpu->offer_is_due = true;
        this_cpu->slice_is_over = second;
        this_cpu->slice_end = running[first] < THREADS ? IL_FOREVER - 1 : IL_FOREVER;
        model_reschedule(first, second);
        return scheduler_reschedule();
    }
}

/* What every thread does, the idle ones too. */
static _Noreturn void go_on(struct thread *me)
{
    (void)me;
    for (;;) {
        while (baton != this_cpu->index || cpus_taken < scope.cpus)
            cpu_pause();
        if (!is_due) {
            compare();
            if (!spec_next(&due))
                pass();
        }
        is_due = is_on_a_cpu(due) && real_cpu(due.arguments[0]) != this_cpu->index;
        if (is_due)
            baton = real_cpu(due.arguments[0]);
        else
            perform(due);
    }
}

static _Noreturn void take_this_cpu_over(void)
{
    struct context *abandoned;
    struct thread *idle = real(THREADS + (int)my_cpu());
    interrupts_disable();
    this_cpu->level = LEVEL_EPILOGUE;
    this_cpu->current = this_cpu->idle = idle;
    idle->state = IL_THREAD_RUNNING;
    cpus_taken++;
    context_switch(&abandoned, idle->context);
    panic("an abandoned thread ran");
}

static bool take_over(struct gate *gate)
{
    (void)gate;
    take_this_cpu_over();
}

/* With the guard held. */
static void follow_spec(struct scope chosen)
{
    static const struct spec spec = {kinds, COUNT(kinds), 600, 50, reset, allows, winds_down};
    static struct gate gate = {.name = "take over", .prologue = take_over};
    scope = chosen;
    if (cpu_count < scope.cpus)
        panic("this test needs --cpus %u", scope.cpus);
    name_the_cpus();
    for (int i = 0; i < THREADS; i++)
        thread_init(real(i), names[i], NORMAL, go_on, NULL);
    for (int cpu = 0; cpu < CPUS; cpu++) {
        char name[IL_NAME_SIZE];
        snprintf(name, sizeof name, "idle %s", cpu_names[cpu]);
        thread_init(real(THREADS + cpu), name, PRIORITY_IDLE, go_on, NULL);
        models[THREADS + cpu] = (struct model){.state = IL_THREAD_RUNNING, .affinity = 7};
        running[cpu] = THREADS + cpu;
    }
    spec_begin(&spec, test_command[1]);
    gate_attach(VECTOR_SPARE, &gate);
    for (unsigned cpu = 1; cpu < scope.cpus; cpu++)
        apic_send(cpus[real_cpu(cpu)].apic_id, VECTOR_SPARE);
    take_this_cpu_over();
}

EARLY_TEST(early_spec_ready_queues)
{
    follow_spec((struct scope){1, .only_queues = true});
}

EARLY_TEST(early_spec_scheduler_priorities)
{
    follow_spec((struct scope){1, .no_yield = true, .no_slices = true, .no_affinity = true});
}

EARLY_TEST(early_spec_scheduler_yield)
{
    follow_spec((struct scope){1, .no_slices = true, .no_affinity = true});
}

EARLY_TEST(early_spec_scheduler_slices)
{
    follow_spec((struct scope){1, .no_yield = true, .no_fifo = true, .no_affinity = true});
}

EARLY_TEST(early_spec_scheduler_policies)
{
    follow_spec((struct scope){1, .no_affinity = true});
}

TEST(spec_scheduler_on_all_cpus)
{
    guard_enter();
    follow_spec((struct scope){CPUS, .no_affinity = true});
}

TEST(spec_scheduler_with_affinities)
{
    guard_enter();
    follow_spec((struct scope){.cpus = CPUS});
}
