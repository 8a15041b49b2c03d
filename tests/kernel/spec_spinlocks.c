/* The specification of a spinlock: it has one holder, and is never free while somebody waits. A
 * fair one goes to whoever has waited longest. Three CPUs use two locks. */
#include "any_lock.h"
#include "lib/bytes.h"
#include "spec_in_kernel.h"
#include "sync/irq_section.h"

enum { CPUS = 3, LOCKS = 2, NOBODY = -1 };
enum { ACQUIRE, RELEASE, AGE, TIME_PASSES };

static const char *const cpu_names[] = {"1", "2", "3", NULL};
static const char *const lock_names[] = {"a", "b", NULL};
static const char *const node_names[] = {"", " (the node's memory is all ones)",
                                         " (the node's next is garbage)", NULL};
static const char *const age_names[] = {"254", "65,534", "2^31 - 2", "2^32 - 2", NULL};
static const unsigned ages[] = {254, 65534, 0x7ffffffe, 0xfffffffe};

static const struct operation_kind kinds[] = {
    [ACQUIRE] = {40, "CPU %s: acquire(%s)%s", {cpu_names, lock_names, node_names}},
    [RELEASE] = {40, "CPU %s: release(%s)", {cpu_names, lock_names}},
    [AGE] = {20, "lock %s has been used %s times", {lock_names, age_names}},
    [TIME_PASSES] = {1, "the waiters spin for a while", {NULL}},
};

static struct model {
    int holder;
    unsigned waiting_since[CPUS]; /* 0 for a CPU that does not wait */
} models[LOCKS];
static unsigned now;

static enum lock_kind kind;
static bool wants_order;
static struct any_lock locks[LOCKS];
static struct mcs_node nodes[CPUS][LOCKS];
static _Atomic bool holds[CPUS][LOCKS];

static bool waits(int cpu)
{
    return models[0].waiting_since[cpu] || models[1].waiting_since[cpu];
}

static bool allows(struct operation it)
{
    int cpu = it.arguments[0], lock = it.arguments[1];
    if (it.kind == TIME_PASSES)
        return waits(0) || waits(1) || waits(2);
    if (it.kind == AGE)
        return kind == TICKET && models[it.arguments[0]].holder == NOBODY;
    if (it.kind == RELEASE)
        return !waits(cpu) && models[lock].holder == cpu;
    bool keeps_lock_order = models[lock].holder != cpu && models[LOCKS - 1].holder != cpu;
    return !waits(cpu) && keeps_lock_order && (kind == MCS || it.arguments[2] == 0);
}

static bool winds_down(struct operation *next)
{
    for (int lock = LOCKS - 1; lock >= 0; lock--) {
        *next = (struct operation){RELEASE, {models[lock].holder, lock}};
        if (models[lock].holder != NOBODY)
            return true;
    }
    return false;
}

static void reset(void)
{
    for (int lock = 0; lock < LOCKS; lock++) {
        models[lock] = (struct model){.holder = NOBODY};
        any_lock_init(&locks[lock], kind, lock_names[lock], 0);
    }
}

static void obey(struct operation it)
{
    int cpu = it.arguments[0], lock = it.arguments[1];
    struct mcs_node *node = &nodes[cpu][lock];
    if (it.kind == ACQUIRE) {
        memset(node, it.arguments[2] == 1 ? 0xff : 0, sizeof *node);
        node->must_wait = it.arguments[2] == 1;
        if (it.arguments[2] == 2)
            node->next = (struct mcs_node *)sizeof *node;
        irq_section_enter();
        any_lock_acquire(&locks[lock], node);
        holds[cpu][lock] = true;
    } else {
        holds[cpu][lock] = false;
        any_lock_release(&locks[lock], node);
        require(!interrupts_are_enabled(), "the lock turned interrupts on, in a section");
        irq_section_leave();
    }
}

static int longest_waiter(const struct model *model)
{
    int first = NOBODY;
    for (int cpu = 0; cpu < CPUS; cpu++)
        if (model->waiting_since[cpu] &&
            (first == NOBODY || model->waiting_since[cpu] < model->waiting_since[first]))
            first = cpu;
    return first;
}

/* If nobody ever takes it, the watchdog shows where they spin. */
static void see_who_takes(int lock)
{
    struct model *model = &models[lock];
    int first = longest_waiter(model);
    while (model->holder == NOBODY && first != NOBODY) {
        for (int cpu = 0; cpu < CPUS; cpu++)
            if (holds[cpu][lock])
                model->holder = cpu;
        cpu_pause();
    }
    if (first == NOBODY || !model->waiting_since[model->holder])
        return;
    require(!wants_order || model->holder == first,
            "CPU %d took lock %s ahead of a waiting CPU, %d, which came before it",
            model->holder + 1, lock_names[lock], first + 1);
    model->waiting_since[model->holder] = 0;
    crew_await(model->holder + 1);
}

static void compare(int lock)
{
    int holder = models[lock].holder;
    for (int cpu = 0; cpu < CPUS; cpu++)
        require(cpu == holder || !holds[cpu][lock], "two CPUs hold lock %s: %d and %d",
                lock_names[lock], holder + 1, cpu + 1);
    const struct cpu *noted = locks[lock].holder->cpu;
    EXPECT(noted ? noted->index : 0, holder + 1,
           "after holder_set and holder_clear, the holder of lock %s (0 for none)",
           lock_names[lock]);
}

static void perform(struct operation it)
{
    int cpu = it.arguments[0], lock = it.arguments[1];
    if (it.kind == AGE) {
        lock = it.arguments[0];
        any_lock_init(&locks[lock], kind, lock_names[lock], ages[it.arguments[1]]);
    } else if (it.kind == ACQUIRE) {
        models[lock].waiting_since[cpu] = ++now;
        crew_order(cpu + 1, it);
    } else if (it.kind == RELEASE) {
        models[lock].holder = NOBODY;
        crew_order(cpu + 1, it);
        crew_await(cpu + 1);
    }
    for (int turns = it.kind == TIME_PASSES ? 1200 : 4; turns > 0; turns--)
        cpu_pause();
}

static void follow_spec(enum lock_kind of, bool in_order)
{
    static const struct spec spec = {kinds, COUNT(kinds), 120, 24, reset, allows, winds_down};
    kind = of;
    wants_order = in_order;
    crew_start(CPUS, obey);
    spec_begin(&spec, test_command[1]);
    for (struct operation next; spec_next(&next);) {
        perform(next);
        for (int lock = 0; lock < LOCKS; lock++) {
            see_who_takes(lock);
            compare(lock);
        }
    }
}

static void excludes(enum lock_kind of)
{
    follow_spec(of, false);
}

TEST_EACH_LOCK(TEST, spec_, _lock, excludes)

TEST(spec_ticket_lock_is_fair)
{
    follow_spec(TICKET, true);
}

TEST(spec_mcs_lock_is_fair)
{
    follow_spec(MCS, true);
}
