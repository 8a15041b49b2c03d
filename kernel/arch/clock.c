#include "arch/clock.h"

#include "arch/acpi.h"
#include "arch/apic.h"
#include "arch/panic.h"

enum { REFERENCE_HERTZ = 3579545, REFERENCE_MASK = 0xffffff, MOST_READS = 1000000 };

uint64_t clock_origin, clock_scale;
static uint64_t timer_scale; /* ticks = nanoseconds * timer_scale >> 32 */

struct reading {
    uint64_t stamp;
    uint32_t reference, timer;
};

/* The host may suspend an emulated CPU between two reads, so keep the quickest of some tries. */
static struct reading read_counters(void)
{
    struct reading best = {0};
    uint64_t shortest = UINT64_MAX;
    for (int try = 0; try < 16; try++) {
        uint64_t stamp = il_time_stamp();
        struct reading reading = {stamp, port_read_32(acpi.timer_port), apic_timer_remaining()};
        uint64_t took = il_time_stamp() - stamp;
        if (took < shortest) {
            shortest = took;
            best = reading;
        }
    }
    return best;
}

static uint64_t reference_ticks(uint32_t first, uint32_t last)
{
    return (last - first) & REFERENCE_MASK;
}

void clock_calibrate(void)
{
    struct reading first, last;
    uint64_t elapsed;
    do { /* again if we were suspended for so long that a counter may have run out */
        apic_timer_start(UINT32_MAX);
        first = read_counters();
        for (int reads = 0; reference_ticks(first.reference, port_read_32(acpi.timer_port)) <
                            REFERENCE_HERTZ / 500;
             reads++) {
            if (reads == MOST_READS)
                refuse_to_boot("the ACPI timer does not run");
            for (volatile int i = 0; i < 100; i++) /* reading a port is slow in an emulator */
                continue;
        }
        last = read_counters();
        elapsed = reference_ticks(first.reference, last.reference) * IL_SECOND / REFERENCE_HERTZ;
    } while (last.timer == 0 || elapsed > IL_SECOND);
    apic_timer_start(0);

    clock_origin = first.stamp;
    clock_scale = (elapsed << 32) / (last.stamp - first.stamp);
    timer_scale = ((uint64_t)(first.timer - last.timer) << 32) / elapsed;
}

void clock_set_alarm(deadline_t when)
{
    if (when == IL_FOREVER) {
        apic_timer_start(0);
        return;
    }
    il_time now = clock_now();
    il_time delay = when > now ? MIN(when - now, IL_SECOND) : 0;
    apic_timer_start((delay * timer_scale >> 32) + 1);
}

void clock_delay(il_time duration)
{
    for (il_time end = clock_now() + duration; clock_now() < end;)
        cpu_pause();
}
