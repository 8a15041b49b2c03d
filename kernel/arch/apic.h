/* The interrupt controllers: each CPU's local APIC, and the I/O APIC that devices are wired to. */
#pragma once

#include "arch/x86.h"

/* Besides a plain vector, apic_send can deliver these. */
enum { APIC_NMI = 4 << 8, APIC_INIT = 5 << 8, APIC_STARTUP = 6 << 8 };

/* Level: boot. The first silences every device; the second is for each CPU. */
void apic_init_devices(void);
void apic_init_cpu(void);

/* Level: any but a preemptible thread, since they concern the calling CPU. */
void apic_end_of_interrupt(void);
void apic_send(unsigned apic_id, unsigned what);
void apic_timer_start(uint32_t ticks); /* interrupts once, with VECTOR_TIMER; 0 stops it */
uint32_t apic_timer_remaining(void);

/* Sends an ISA line to the first CPU as a vector or as APIC_NMI, or masks it. Level: epilogue. */
enum { APIC_MASKED = 1 << 16 };
void apic_route_line(unsigned line, unsigned what);
