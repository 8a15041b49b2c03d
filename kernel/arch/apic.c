#include "arch/apic.h"

#include "arch/acpi.h"
#include "arch/cpu.h"
#include "arch/panic.h"
#include "arch/trap.h"

enum local_register {
    TASK_PRIORITY = 0x80,
    END_OF_INTERRUPT = 0xb0,
    SPURIOUS = 0xf0,
    COMMAND = 0x300,
    DESTINATION = 0x310,
    TIMER = 0x320,
    PIN_0 = 0x350,
    PIN_1 = 0x360,
    TIMER_INITIAL = 0x380,
    TIMER_CURRENT = 0x390,
    TIMER_DIVIDER = 0x3e0,
};
enum { ENABLED = 1 << 8, SENDING = 1 << 12, ACTIVE_LOW = 1 << 13, LEVEL_ASSERT = 1 << 14 };
enum { DIVIDE_BY_1 = 0xb, IO_VERSION = 1, IO_REDIRECTION = 0x10 };
enum { MODE_BITS = 3 << 10, MEMORY_MAPPED = 2 << 10 };

static volatile uint32_t *local(enum local_register offset)
{
    return physical_to_pointer(acpi.local_apic + offset);
}

/* The I/O APIC shows one register at a time, through a window. */
static volatile uint32_t *io(uint32_t index)
{
    volatile uint32_t *selector = physical_to_pointer(acpi.io_apic);
    *selector = index;
    return selector + 4;
}

void apic_init_devices(void)
{
    /* The old 8259 controllers; apic_init_cpu also masks the pin that they are wired to. */
    port_write(0x21, 0xff);
    port_write(0xa1, 0xff);
    unsigned last_input = *io(IO_VERSION) >> 16 & 0xff;
    for (unsigned input = 0; input <= last_input; input++)
        *io(IO_REDIRECTION + 2 * input) = APIC_MASKED;
}

void apic_init_cpu(void)
{
    if ((msr_read_low(MSR_APIC_BASE) & MODE_BITS) != MEMORY_MAPPED)
        refuse_to_boot("the firmware has left the local APIC off, or in x2APIC mode");
    *local(SPURIOUS) = ENABLED | VECTOR_SPURIOUS;
    *local(TASK_PRIORITY) = 0;
    *local(PIN_0) = APIC_MASKED;
    *local(PIN_1) = APIC_NMI;
    *local(TIMER_DIVIDER) = DIVIDE_BY_1;
    *local(TIMER_INITIAL) = 0;
    *local(TIMER) = VECTOR_TIMER;
    for (int priority = 0; priority < 16; priority++)
        apic_end_of_interrupt(); /* one that the firmware has left in service would block ours */
}

void apic_end_of_interrupt(void)
{
    *local(END_OF_INTERRUPT) = 0;
}

void apic_send(unsigned apic_id, unsigned what)
{
    /* A prologue that sent something between our two writes would change our destination. */
    bool were_enabled = interrupts_are_enabled();
    interrupts_disable();
    while (*local(COMMAND) & SENDING)
        cpu_pause();
    *local(DESTINATION) = apic_id << 24;
    *local(COMMAND) = LEVEL_ASSERT | what;
    if (were_enabled)
        interrupts_enable();
}

void apic_timer_start(uint32_t ticks)
{
    *local(TIMER_INITIAL) = ticks;
}

uint32_t apic_timer_remaining(void)
{
    return *local(TIMER_CURRENT);
}

void apic_route_line(unsigned line, unsigned what)
{
    uint32_t entry = IO_REDIRECTION + 2 * acpi.isa[line].input;
    *io(entry + 1) = cpus[0].apic_id << 24;
    *io(entry) = what | (acpi.isa[line].active_low ? ACTIVE_LOW : 0);
}
