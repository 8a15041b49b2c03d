#include "arch/apic.h"
#include "experiments/ring/ring.h"

static struct gate *device;
static int (*take_key)(void);
static _Atomic int typed;
static int taken;

int read_key(void)
{
    return ++typed;
}

static void prepare(void)
{
    int before = typed;
    gate_attach(VECTOR_SPARE, device);
    apic_send(this_cpu->apic_id, VECTOR_SPARE);
    while (typed == before)
        cpu_pause();
}

static bool take_next(void)
{
    int key = take_key();
    require(key == NO_KEY || key == ++taken, "key %d came out instead of key %d", key, taken);
    return key != NO_KEY;
}

static void section(void)
{
    take_next();
}

static void check(void)
{
    while (take_next())
        continue;
    require(taken == typed, "key %d was typed, but the ring claims to be empty", typed);
}

void type_on(struct gate *keyboard, int (*take)(void))
{
    device = keyboard;
    take_key = take;
    disturb(&(struct sweep){prepare, section, .interrupt = keyboard, .check = check},
            "every key came out once, in order");
}

EXPERIMENT(ring, "A buffer is filled by an interrupt handler.",
           {"hard", RIGHT, "interrupts off while taking", ring_hard},
           {"soft", RIGHT, "no lock: each index has one writer", ring_soft},
           {"epilogue", RIGHT, "the ring is touched only under the guard", ring_epilogue},
           {"racy", WRONG, "both sides change the count", ring_racy})
