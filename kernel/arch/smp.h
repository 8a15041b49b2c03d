/* Starting the other CPUs. */
#pragma once

/* Gives each CPU of the ACPI tables its place in cpus[], the calling one first. Level: boot. */
void smp_count_cpus(void);

/* Starts them one by one, each at kernel_main_secondary, and waits until it has set its `online`.
 * Level: thread, on the first CPU. */
void smp_start_cpus(void);
