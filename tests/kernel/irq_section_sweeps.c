/* Interrupt sections, disturbed at every one of their instructions. */
#include "check.h"
#include "experiments/support/sweep.h"
#include "sync/irq_section.h"

static volatile bool inside[2];

static bool nesting_prologue(struct gate *gate)
{
    (void)gate;
    require(!inside[this_cpu->index], "a handler ran inside an interrupt section");
    irq_section_enter();
    irq_section_leave();
    require(!interrupts_are_enabled(), "a section in a prologue turned interrupts on");
    return false;
}

static struct gate device = {.name = "device", .prologue = nesting_prologue};

static void watch_depth(const struct entry_frame *at)
{
    if (at->rflags & FLAG_INTERRUPTS && this_cpu->irq_depth > 0) {
        this_cpu->self->stopped_at = container_of(at, const struct trap_frame, entry);
        panic("irq_depth is %u while interrupts are on", this_cpu->irq_depth);
    }
}

static void nested_sections(void)
{
    irq_section_enter();
    inside[this_cpu->index] = true;
    irq_section_enter();
    irq_section_leave();
    require(!interrupts_are_enabled(), "interrupts are on inside the outer section");
    require(this_cpu->irq_depth == 1, "irq_depth is %u in one section", this_cpu->irq_depth);
    inside[this_cpu->index] = false;
    irq_section_leave();
    require(interrupts_are_enabled(), "interrupts are still off after the outermost section");
    require(this_cpu->irq_depth == 0, "irq_depth is %u in no section", this_cpu->irq_depth);
}

static void section_with_interrupts_off(void)
{
    interrupts_disable();
    irq_section_enter();
    irq_section_leave();
    require(!interrupts_are_enabled(), "a section turned interrupts on, though it found them off");
    interrupts_enable();
}

static void both_kinds(void)
{
    section_with_interrupts_off();
    nested_sections();
}

TEST(sweep_irq_sections)
{
    CHECK(sweep_all(&(struct sweep){
              .section = both_kinds, .interrupt = &device, .watch = watch_depth}) > 20);
}

/* As a handler's section would have left it. */
static void forget(void)
{
    for_each_cpu (cpu)
        cpu->irq_were_enabled = false;
}

TEST(sweep_irq_sections_across_cpus)
{
    sweep_all(&(struct sweep){.section = nested_sections, .rival = section_with_interrupts_off});
    sweep_all(&(struct sweep){forget, both_kinds, .moves = true, .watch = watch_depth});
}
