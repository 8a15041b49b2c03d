/* Every CPU of the machine at once, where the specifications have three. The labs give it 16. */
#include "any_lock.h"
#include "check.h"
#include "experiments/support/watchdog.h"
#include "sync/irq_section.h"

static void meet_all(void)
{
    static atomic_uint arrivals;
    unsigned complete = (arrivals++ / cpu_count + 1) * cpu_count;
    while (arrivals < complete)
        cpu_pause();
}

static void on_all_cpus(void (*function)(void *))
{
    for (unsigned cpu = 1; cpu < cpu_count; cpu++)
        spawn_on(1U << cpu, NORMAL, function, NULL);
    function(NULL);
    join_all();
}

/* ---- Interrupt sections ---- */

/* Any two CPUs differ in some bit of their index, and so in some round. */
static void open_sections_together(void *unused)
{
    (void)unused;
    for (unsigned round = 0; 1U << round / 2 < IL_CPU_LIMIT; round++) {
        bool were_on = (this_cpu->index >> round / 2 ^ round) & 1;
        meet_all();
        if (!were_on)
            interrupts_disable();
        irq_section_enter();
        meet_all();
        require(this_cpu->irq_depth == 1 && !interrupts_are_enabled(),
                "after irq_section_enter, CPU %u is not in exactly one section", this_cpu->index);
        irq_section_leave();
        require(interrupts_are_enabled() == were_on && this_cpu->irq_depth == 0,
                "irq_section_leave does not give CPU %u back what it had, while others have "
                "sections too",
                this_cpu->index);
        meet_all();
        interrupts_enable();
    }
}

TEST(all_cpus_have_sections_of_their_own)
{
    on_all_cpus(open_sections_together);
}

/* ---- Spinlocks. The CPUs must take turns, so that one which is called soon waits ---- */

static struct any_lock lock;
static atomic_uint called, served;
static bool wants_order;

static void queue_up(void *unused)
{
    (void)unused;
    static atomic_uint inside;
    struct mcs_node node;
    unsigned me = this_cpu->index;
    meet_all();
    irq_section_enter();
    while (called < me)
        cpu_pause();
    any_lock_acquire(&lock, &node);
    require(inside++ == 0, "two CPUs hold the lock, when %u want it", called + 1 - served);
    require(!wants_order || served == me, "CPU %u took the lock ahead of a waiting CPU, %u", me,
            served);
    do {
        watchdog_feed();
        linger();
    } while (me == 0 && ++called < cpu_count);
    served++;
    inside--;
    any_lock_release(&lock, &node);
    irq_section_leave();
}

static void serves_all(enum lock_kind kind)
{
    any_lock_init(&lock, kind, "lock", UINT32_MAX - 1);
    called = served = 0;
    on_all_cpus(queue_up);
    watchdog_rest();
}

TEST_EACH_LOCK(TEST, all_rivals_get_the_, _lock, serves_all)

TEST(all_rivals_get_fair_locks_in_order)
{
    wants_order = true;
    serves_all(TICKET);
    serves_all(MCS);
}

/* ---- The guard ---- */

enum { GATES = 3 };

static struct gate gates[GATES];
static unsigned epilogues_run[IL_CPU_LIMIT];
static atomic_uint cpus_with_a_queue;

/* Each CPU has an order of its own: the digits of its index choose it. */
static struct gate *gate_at(unsigned place)
{
    unsigned cpu = this_cpu->index;
    return &gates[(cpu % GATES + place * (cpu / GATES % 2 + 1)) % GATES];
}

static void run_in_own_order(struct gate *gate)
{
    unsigned place = epilogues_run[this_cpu->index]++;
    require(place < GATES && gate == gate_at(place),
            "CPU %u runs its epilogues out of order: guard_leave_masked must follow next[%u]",
            this_cpu->index, this_cpu->index);
}

static void queue_the_same_gates(void *unused)
{
    (void)unused;
    unsigned me = this_cpu->index;
    meet_all();
    interrupts_disable();
    for (meet_all(); cpus_with_a_queue < me;)
        cpu_pause();
    this_cpu->level = LEVEL_PROLOGUE;
    for (unsigned place = 0; place < 2 * GATES; place++)
        guard_defer(gate_at(place % GATES));
    this_cpu->level = LEVEL_THREAD;
    for (unsigned place = 0; place < GATES; place++)
        require(gate_at(place)->next[me] == (place + 1 < GATES ? gate_at(place + 1) : NULL),
                "on CPU %u, guard_defer does not link the queue through next[%u]", me, me);
    cpus_with_a_queue++;
    meet_all();
    guard_enter();
    guard_leave();
    require(epilogues_run[me] == GATES, "CPU %u had %d epilogues pending, and guard_leave ran %u",
            me, GATES, epilogues_run[me]);
}

TEST(all_cpus_have_queues_of_their_own)
{
    for (int i = 0; i < GATES; i++)
        gates[i] = (struct gate){.name = "shared", .epilogue = run_in_own_order};
    on_all_cpus(queue_the_same_gates);
}
