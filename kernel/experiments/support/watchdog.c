/* The PC's old interval timer is free for this. It is wired to the NMI, which also reaches a CPU
 * that spins with interrupts off. */
#include "experiments/support/watchdog.h"

#include "arch/apic.h"
#include "arch/boot_info.h"
#include "arch/clock.h"
#include "arch/cpu.h"
#include "arch/panic.h"
#include "arch/trap.h"

#define PATIENCE (2 * IL_MILLISECOND)

enum { COUNTER = 0x40, CONTROL = 0x43, COUNT_DOWN_ONCE = 0x30, HERTZ = 1193182, TIMER_LINE = 0 };
enum { TICKS = PATIENCE * HERTZ / IL_SECOND + 2 };

static void (*ordinary_nmi)(struct trap_frame *);
static _Atomic deadline_t deadline = IL_FOREVER;

static void bark(struct trap_frame *frame)
{
    if (clock_now() >= deadline) {
        watchdog_rest();
        cpu_identify()->stopped_at = frame;
        panic("it hangs: something spins or sleeps for ever");
    }
    ordinary_nmi(frame);
}

static bool is_wanted(void)
{
    static bool is_known, answer;
    if (!is_known)
        answer = boot_setting("watchdog", NULL);
    is_known = true;
    return answer;
}

void watchdog_feed(void)
{
    if (!is_wanted())
        return;
    deadline = clock_now() + PATIENCE;
    port_write(CONTROL, COUNT_DOWN_ONCE);
    port_write(COUNTER, TICKS & 0xff);
    port_write(COUNTER, TICKS >> 8);
    if (!ordinary_nmi) {
        ordinary_nmi = trap_handlers[VECTOR_NMI];
        trap_handlers[VECTOR_NMI] = bark;
    }
    apic_route_line(TIMER_LINE, APIC_NMI);
}

void watchdog_rest(void)
{
    deadline = IL_FOREVER;
    if (ordinary_nmi)
        apic_route_line(TIMER_LINE, APIC_MASKED);
}
