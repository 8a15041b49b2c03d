#include "mem/tlb.h"

#include "arch/apic.h"
#include "arch/level.h"
#include "arch/trap.h"

static void flush_this_cpu(void)
{
    page_table_load(pointer_to_physical(this_cpu->space->root));
    this_cpu->self->must_flush = false;
}

/* All prologue: the CPU that asks holds the guard, and this one may be spinning for it. */
static void shootdown_prologue(struct trap_frame *frame)
{
    (void)frame;
    flush_this_cpu();
    apic_end_of_interrupt();
}

void tlb_init(void)
{
    trap_handlers[VECTOR_SHOOTDOWN] = shootdown_prologue;
}

/* Those that have this root loaded get `instead`, unless that is NULL. */
static void flush(const page_entry *root, struct space *instead)
{
    ASSERT_GUARDED();
    for_each_cpu (cpu) {
        if (cpu->online && (root == cpu->space->root || root == kernel_space.root)) {
            cpu->space = instead ? instead : cpu->space;
            cpu->must_flush = true;
            if (cpu == this_cpu->self)
                flush_this_cpu();
            else
                apic_send(cpu->apic_id, VECTOR_SHOOTDOWN);
        }
    }
    for_each_cpu (cpu)
        while (cpu->must_flush)
            cpu_pause();
}

void tlb_shoot_down(const page_entry *root)
{
    flush(root, NULL);
}

void tlb_evict(const struct space *space)
{
    flush(space->root, &kernel_space);
}
