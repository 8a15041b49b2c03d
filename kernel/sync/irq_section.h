/* Interrupt sections: keep this CPU's interrupt handlers out, and with them preemption. They do
 * nothing against another CPU. Sections nest. Level: any. Nothing inside may block. */
#pragma once

void irq_section_enter(void);
void irq_section_leave(void);
