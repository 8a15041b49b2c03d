/* Each CPU's own data, found through its GS base. */
#pragma once

#include "arch/x86.h"
#include "lib/abi.h"

enum level { LEVEL_THREAD, LEVEL_EPILOGUE, LEVEL_PROLOGUE };

struct __attribute__((packed)) task_state {
    uint32_t reserved;
    uint64_t ring0_stack; /* where an entry from ring 3 puts its frame */
    uint64_t unused[3];
    uint64_t emergency_stacks[7];
    uint16_t unused_too[5];
    uint16_t port_bitmap;
};

/* Since the guard was taken: see arch/piece.h. */
struct piece {
    unsigned effort, ticks;
};

struct __attribute__((aligned(64))) cpu {
    /* Known to the entry stubs by offset. */
    uint64_t user_stack;
    struct task_state task_state;

    /* Fixed at boot. */
    struct cpu *self, *next;
    unsigned index, apic_id;
    uint64_t descriptors[7];

    /* Touched by this CPU alone. */
    enum level level;      /* the guard's flag: anything but LEVEL_THREAD defers epilogues */
    unsigned irq_depth;    /* nested interrupt sections */
    bool irq_were_enabled; /* before the outermost of them */
    struct gate *pending;  /* the queue of epilogues */
    struct gate *epilogue; /* the one that is running */
    bool reschedule;       /* leaving the guard must ask the scheduler who should run */
    struct piece piece;
    bool slice_is_over, offer_is_due;
    il_time slice_start, slice_end, offer_at;

    /* Protected by the guard. */
    struct thread *current, *idle;
    struct space *space; /* whose page tables are loaded */

    /* Read and written by other CPUs at any time. */
    _Atomic bool online, must_flush;
    bool is_rivalled; /* a hint that something more urgent may want the guard */
    const struct trap_frame *_Atomic stopped_at;
};

_Static_assert(offsetof(struct cpu, task_state.ring0_stack) == 12, "see arch/frame.inc");

/* Each access is one instruction, so a thread cannot move to another CPU in the middle of it. */
#define this_cpu ((struct cpu __seg_gs *)0)

extern struct cpu cpus[IL_CPU_LIMIT];
extern unsigned cpu_count;

#define for_each_cpu(cpu) for (struct cpu *cpu = cpus; cpu; cpu = cpu->next)

/* Loads the calling CPU's descriptor tables and GS base. Level: boot. */
void cpu_init(struct cpu *cpu);

/* Gives double faults and NMIs half of this stack each, since the thread's may be unusable. */
void cpu_set_emergency_stack(struct cpu *cpu, uintptr_t top, size_t size);

/* Makes `syscall` jump to `entry` on the calling CPU. */
void cpu_set_syscall_entry(void (*entry)(void));

/* Finds the calling CPU without trusting GS. Level: any. */
struct cpu *cpu_identify(void);
