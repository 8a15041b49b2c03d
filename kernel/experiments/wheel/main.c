#include "arch/apic.h"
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
}

static void check(void)
{
    collected += collect_notches();
    require(collected == turned, "the wheel turned by %d notches, and the thread collected %d",
            turned, collected);
}

void turn_wheel(void (*notch)(void), int (*collect)(void))
{
    count_notch = notch;
    collect_notches = collect;
    disturb(&(struct sweep){prepare, section, .interrupt = &wheel, .check = check},
            "every notch was collected once");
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
