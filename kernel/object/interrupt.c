#include "object/interrupt.h"

#include "arch/acpi.h"
#include "arch/apic.h"
#include "lib/format.h"
#include "sync/gate.h"
#include "sync/semaphore.h"

struct interrupt {
    struct object object;
    struct semaphore semaphore;
    unsigned line;
};

/* These outlive their drivers, since an epilogue may still be pending when one dies. */
static struct line {
    struct gate gate;
    struct interrupt *interrupt;
    char name[8];
} lines[ISA_LINES];

/* The epilogue does V; the driver's thread does P. */
static void device_epilogue(struct gate *gate)
{
    struct interrupt *interrupt = container_of(gate, struct line, gate)->interrupt;
    if (interrupt)
        semaphore_up(&interrupt->semaphore);
}

static void interrupt_closed(struct object *object)
{
    unsigned line = ((struct interrupt *)object)->line;
    apic_route_line(line, APIC_MASKED);
    lines[line].interrupt = NULL;
}

static const struct object_type interrupt_type = {.name = "interrupt", .closed = interrupt_closed};

enum il_status interrupt_create(unsigned line, struct object **created)
{
    if (line >= ISA_LINES || acpi.isa[line].input == NO_INPUT || acpi.isa[line].level_triggered)
        return IL_INVALID;
    struct line *entry = &lines[line];
    if (entry->interrupt)
        return IL_BUSY;
    struct interrupt *interrupt = object_create(&interrupt_type, ORDINARY);
    if (!interrupt)
        return IL_NO_MEMORY;
    snprintf(entry->name, sizeof entry->name, "IRQ %u", line);
    semaphore_init(&interrupt->semaphore, entry->name, 0);
    object_set_queue(&interrupt->object, &interrupt->semaphore.queue);
    interrupt->line = line;

    entry->interrupt = interrupt;
    entry->gate.name = entry->name;
    entry->gate.epilogue = device_epilogue;
    gate_attach(VECTOR_ISA + line, &entry->gate);
    apic_route_line(line, VECTOR_ISA + line);
    *created = &interrupt->object;
    return IL_OK;
}
