/* Exceptions. One in ring 3 ends its process; one in the kernel, or an NMI, ends the run. */
#pragma once

/* Level: boot, once the kernel's own page tables are loaded. */
void fault_init(void);

/* Reports the current thread and kills its process. Level: epilogue. */
void fault_kill(int status, const char *message);
