#include "sync/irq_section.h"

#include "arch/level.h"

/* lab interrupts: begin */
void irq_section_enter(void)
{
    bool were_enabled = interrupts_are_enabled();
    interrupts_disable(); /* first: until now we could be moved to another CPU */
    if (this_cpu->irq_depth++ == 0)
        this_cpu->irq_were_enabled = were_enabled;
}

void irq_section_leave(void)
{
    LEVEL_RULE(this_cpu->irq_depth > 0, "needs an interrupt section to leave");
    /* Only the outermost section turns interrupts on, and only if it found them on: in a prologue
     * they were off already. */
    if (--this_cpu->irq_depth == 0 && this_cpu->irq_were_enabled)
        interrupts_enable();
}
/* lab interrupts: end */
