/* What the firmware's ACPI tables say about CPUs, interrupt lines and the reference timer. */
#pragma once

#include <stdbool.h>

#include "arch/layout.h"
#include "lib/abi.h"

enum { ISA_LINES = 16, NO_INPUT = 0xffff };

struct acpi_info {
    unsigned cpu_count; /* all that there are, even beyond the limit */
    uint8_t apic_ids[IL_CPU_LIMIT];
    physical_t local_apic, io_apic;
    struct {
        uint32_t input; /* of the I/O APIC; NO_INPUT if another line has taken it */
        bool active_low, level_triggered;
    } isa[ISA_LINES];
    uint16_t timer_port;
};

extern struct acpi_info acpi;

/* Fills `acpi`; searches the BIOS areas if `root` is 0. Gives NULL, or what is wrong. */
const char *acpi_parse(physical_t root);
