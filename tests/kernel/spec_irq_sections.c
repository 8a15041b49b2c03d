/* The specification of interrupt sections: each CPU has a count of open sections, and remembers
 * whether interrupts were on before the first. */
#include "arch/apic.h"
#include "spec_in_kernel.h"
#include "sync/irq_section.h"

enum { CPUS = 2, MANY = 300 };
enum { ENTER, LEAVE, ENTER_MANY, LEAVE_MANY, DISABLE, ENABLE, INTERRUPT };

static const char *const cpu_names[] = {"1", "2", NULL};
static const struct operation_kind kinds[] = {
    [ENTER] = {8, "CPU %s: irq_section_enter()", {cpu_names}},
    [LEAVE] = {12, "CPU %s: irq_section_leave()", {cpu_names}},
    [ENTER_MANY] = {1, "CPU %s: irq_section_enter(), 300 times", {cpu_names}},
    [LEAVE_MANY] = {12, "CPU %s: irq_section_leave(), 300 times", {cpu_names}},
    [DISABLE] = {4, "CPU %s: interrupts_disable()", {cpu_names}},
    [ENABLE] = {4, "CPU %s: interrupts_enable()", {cpu_names}},
    [INTERRUPT] = {4, "CPU %s: an interrupt is raised; its handler uses a section", {cpu_names}},
};

static struct model {
    unsigned depth;
    bool is_masked; /* outside all sections */
    bool interrupt_waits;
    unsigned handled;
} models[CPUS];

static volatile unsigned handled[CPUS];

static bool takes_interrupts(const struct model *model)
{
    return model->depth == 0 && !model->is_masked;
}

static bool handler(struct gate *gate)
{
    (void)gate;
    require(takes_interrupts(&models[this_cpu->index - 1]),
            "a handler ran, although interrupts should have been off all the time");
    EXPECT(this_cpu->irq_depth, 0, "when a handler begins, irq_depth");
    irq_section_enter();
    EXPECT(this_cpu->irq_depth, 1, "in a handler's section, irq_depth");
    irq_section_leave();
    require(!interrupts_are_enabled(), "a section in a prologue turned interrupts on");
    handled[this_cpu->index - 1]++;
    return false;
}

static bool allows(struct operation it)
{
    const struct model *model = &models[it.arguments[0]];
    if (it.kind == LEAVE || it.kind == LEAVE_MANY)
        return model->depth >= (it.kind == LEAVE ? 1 : MANY);
    return model->depth == 0 || (it.kind != DISABLE && it.kind != ENABLE);
}

static bool winds_down(struct operation *next)
{
    for (int cpu = 0; cpu < CPUS; cpu++) {
        unsigned depth = models[cpu].depth;
        *next = (struct operation){depth >= MANY ? LEAVE_MANY : depth ? LEAVE : ENABLE, {cpu}};
        if (!takes_interrupts(&models[cpu]))
            return true;
    }
    return false;
}

static void reset(void)
{
    /* Winding down has left nothing to do. */
}

static void obey(struct operation it)
{
    struct model *model = &models[it.arguments[0]];
    unsigned times = it.kind == ENTER_MANY || it.kind == LEAVE_MANY ? MANY : 1;
    if (it.kind == ENTER || it.kind == ENTER_MANY) {
        for (; times > 0; times--, model->depth++)
            irq_section_enter();
    } else if (it.kind == LEAVE || it.kind == LEAVE_MANY) {
        for (; times > 0; times--) {
            model->depth--;
            irq_section_leave();
        }
    } else if (it.kind == INTERRUPT) {
        model->interrupt_waits = true;
        apic_send(this_cpu->apic_id, VECTOR_SPARE);
    } else {
        model->is_masked = it.kind == DISABLE;
        model->is_masked ? interrupts_disable() : interrupts_enable();
    }
    cpu_pause(); /* an interrupt that is due arrives */
    if (takes_interrupts(model)) {
        model->handled += model->interrupt_waits;
        model->interrupt_waits = false;
    }
    EXPECT_NAME(interrupts_are_enabled(), takes_interrupts(model), on_or_off, "the interrupt flag");
    EXPECT(this_cpu->irq_depth, model->depth, "irq_depth");
    EXPECT(handled[it.arguments[0]], model->handled, "the number of interrupts handled");
}

TEST(spec_irq_sections)
{
    static struct gate device = {.name = "device", .prologue = handler};
    static const struct spec spec = {kinds, COUNT(kinds), 100, 30, reset, allows, winds_down};
    gate_attach(VECTOR_SPARE, &device);
    crew_start(CPUS, obey);
    spec_begin(&spec, test_command[1]);
    for (struct operation next; spec_next(&next);) {
        crew_order(next.arguments[0] + 1, next);
        crew_await(next.arguments[0] + 1);
    }
}
