#include "arch/apic.h"
#include "experiments/support/instruction.h"
#include "experiments/support/watchdog.h"
#include "experiments/wheel/wheel.h"

static void (*count_notch)(void);
static int (*collect_notches)(void);
static _Atomic int turned;
static int collected;

static bool prologue(struct gate *gate)
{
    (void)gate;
    count_notch();
    turned++;
    return false;
}

static struct gate wheel = {.name = "wheel", .prologue = prologue};

static void prepare(void)
{
    turned = collected = 0;
    for (int i = 0; i < 3; i++)
        prologue(&wheel);
}

static void section(void)
{
    collected = collect_notches();
    require(collected >= 3, "three notches were there already, and collect gave %d", collected);
}

static void check(void)
{
    collected += collect_notches();
    require(collected == turned, "the wheel turned by %d notches, and the thread collected %d",
            turned, collected);
}

/* Undisturbed, and with interrupts on or off, a collect gives all there is and changes no more. */
static void try_plainly(void)
{
    static const int counts[] = {0, 1, 0, 2, 300, 70000};
    for (size_t i = 0; i < 2 * COUNT(counts); i++) {
        bool are_enabled = i < COUNT(counts);
        int count = counts[i % COUNT(counts)];
        for (int notches = 0; notches < count; notches++)
            count_notch();
        watchdog_feed();
        if (!are_enabled)
            interrupts_disable();
        int found = collect_notches();
        require(found == count, "the wheel turned by %d notches, and collect gave %d", count,
                found);
        require(interrupts_are_enabled() == are_enabled && this_cpu->irq_depth == 0,
                "collect does not leave interrupts as it found them");
        interrupts_enable();
        watchdog_rest();
    }
}

enum { STORM = 3000 };

static bool interrupts_were_off;

static void watch_the_flag(const struct entry_frame *at)
{
    interrupts_were_off |= !(at->rflags & FLAG_INTERRUPTS);
}

static void notch_at_every_chance(const struct entry_frame *at)
{
    watch_the_flag(at);
    if (turned < STORM && at->rflags & FLAG_INTERRUPTS &&
        instruction_reach(at->rip) != REACHES_NOBODY)
        prologue(&wheel);
}

static void collect_once(void)
{
    collected = collect_notches();
}

/* A sweep makes a swap fail three times at most, which a loop that gives up would survive. */
static void try_in_a_storm(void)
{
    sweep_once(&(struct sweep){prepare, collect_once, .watch = watch_the_flag}, UINT32_MAX);
    bool uses_a_section = interrupts_were_off;
    sweep_once(&(struct sweep){prepare, collect_once, .watch = notch_at_every_chance}, UINT32_MAX);
    require(uses_a_section || !interrupts_were_off,
            "in a storm of interrupts collect turns them off after all");
    require(collected >= 3, "in a storm of interrupts collect gave %d, with three notches there",
            collected);
    collected += collect_notches();
    require(collected == turned,
            "in a storm of interrupts the wheel turned by %d notches, and the thread collected %d",
            turned, collected);
}

void turn_wheel(void (*notch)(void), int (*collect)(void))
{
    count_notch = notch;
    collect_notches = collect;
    try_plainly();
    disturb_then(&(struct sweep){prepare, section, .interrupt = &wheel, .check = check},
                 try_in_a_storm, "every notch was collected once");
}

static void interrupt_here(void)
{
    int before = turned;
    apic_send(this_cpu->apic_id, VECTOR_SPARE);
    while (turned == before)
        continue;
}

void turn_wheel_on_other_cpu(void (*notch)(void), int (*collect)(void))
{
    count_notch = notch;
    collect_notches = collect;
    gate_attach(VECTOR_SPARE, &wheel);
    disturb(&(struct sweep){prepare, section, .rival = interrupt_here, .check = check},
            "every notch was collected once");
}

EXPERIMENT(wheel, "A counter is shared with an interrupt handler.",
           {"irq-section", RIGHT, "keep the handler out while collecting", wheel_irq_section},
           {"cas", RIGHT, "clear the counter only if it is unchanged", wheel_cas},
           {"racy", WRONG, "a notch between reading and clearing is lost", wheel_racy},
           {"two-cpus", WRONG, "an interrupt section keeps no other CPU out", wheel_two_cpus})
