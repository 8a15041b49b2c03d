/* Time: read from the time-stamp counter, announced by the local APIC's timer. */
#pragma once

#include "lib/abi.h"

/* An absolute time; or IL_FOREVER; or IL_NO_WAIT, which turns a wait into a try. */
typedef il_time deadline_t;

extern uint64_t clock_origin, clock_scale;

/* Measures both counters against the ACPI timer, whose rate is known. Level: boot. */
void clock_calibrate(void);

/* Nanoseconds since boot. Level: any. */
static inline il_time clock_now(void)
{
    return (il_time)((unsigned __int128)(il_time_stamp() - clock_origin) * clock_scale >> 32);
}

/* Interrupts this CPU at `when`, or sooner if that is far off. Replaces its earlier alarm.
 * Level: epilogue. */
void clock_set_alarm(deadline_t when);

/* Busy-waits. Level: any. */
void clock_delay(il_time duration);
