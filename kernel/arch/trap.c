#include "arch/trap.h"

#include "arch/apic.h"
#include "arch/panic.h"

void (*trap_handlers[VECTOR_COUNT])(struct trap_frame *frame);
void (*trap_before_ring3)(void);

extern const uintptr_t trap_stubs[VECTOR_COUNT];
static uint64_t table[VECTOR_COUNT][2];

/* The firmware may have left an interrupt pending. A spurious one must not be acknowledged. */
static void unexpected(struct trap_frame *frame)
{
    if (frame->entry.vector < VECTOR_ISA)
        panic("unexpected trap %lu at %#lx", frame->entry.vector, frame->entry.rip);
    if (frame->entry.vector != VECTOR_SPURIOUS)
        apic_end_of_interrupt();
}

void trap_init(void)
{
    for (unsigned vector = 0; vector < VECTOR_COUNT; vector++) {
        uint64_t stub = trap_stubs[vector];
        uint64_t stack = vector == VECTOR_DOUBLE_FAULT ? 1 : vector == VECTOR_NMI ? 2 : 0;
        uint64_t type = vector == VECTOR_BREAKPOINT ? 0xee : 0x8e; /* ring 3 may use int3 */
        table[vector][0] = (stub & 0xffff) | KERNEL_CODE << 16 | stack << 32 | type << 40 |
                           (stub >> 16 & 0xffff) << 48;
        table[vector][1] = stub >> 32;
        trap_handlers[vector] = unexpected;
    }
}

void trap_load_table(void)
{
    struct table_pointer pointer = {sizeof table - 1, table};
    __asm__ volatile("lidt %0" : : "m"(pointer) : "memory");
}

/* The kernel itself never uses the vector registers, but it may switch to a thread that does. A
 * system call declares them lost, as any C call does; only here must they be saved. */
static SELDOM void trap_from_ring3(struct trap_frame *frame)
{
    _Alignas(16) char registers[512];
    __asm__ volatile("fxsave64 %0; fninit" : "=m"(registers));
    trap_handlers[frame->entry.vector](frame);
    trap_before_ring3();
    __asm__ volatile("fxrstor64 %0" : : "m"(registers));
}

/* Called by trap_entry. */
__attribute__((used)) void trap_dispatch(struct trap_frame *frame)
{
    if (trap_is_from_ring3(frame))
        trap_from_ring3(frame);
    else
        trap_handlers[frame->entry.vector](frame);
}
