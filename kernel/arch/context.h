/* The registers of a thread that is not running. Level: epilogue. */
#pragma once

#include <stdint.h>

/* Lies on the thread's kernel stack. It holds only what a C function must preserve. */
struct context {
    uint32_t sse_control, x87_control;
    uint64_t r15, r14, r13, r12, rbx, rbp, rip;
};

_Static_assert(sizeof(struct context) == 64, "see arch/context.asm");

/* Saves the caller in *from and resumes `to`. Returns when somebody resumes the caller. */
void context_switch(struct context **from, struct context *to);

/* Wipes the vector registers, so that one process never sees another's. The rounding modes stay. */
static inline void context_wipe_vectors(void)
{
    static _Alignas(16) uint32_t zeros[128]; /* as fxsave lays them out; protected by the guard */
    __asm__ volatile("fnstcw %0; stmxcsr %1" : "=m"(zeros[0]), "=m"(zeros[6]));
    __asm__ volatile("fxrstor64 %0" : : "m"(zeros));
}

/* Gives a thread that has not run yet the caller's rounding modes. */
static inline void context_inherit_modes(struct context *context)
{
    __asm__ volatile("stmxcsr %0; fnstcw %1"
                     : "=m"(context->sse_control), "+m"(context->x87_control));
}

/* Makes it look as if `start` had been about to be called on this stack. */
static inline struct context *context_create(uintptr_t stack_top, void (*start)(void))
{
    uint64_t *return_address = (uint64_t *)stack_top - 1;
    *return_address = 0;
    struct context *context = (struct context *)return_address - 1;
    *context =
        (struct context){.sse_control = 0x1f80, .x87_control = 0x37f, .rip = (uint64_t)start};
    return context;
}
