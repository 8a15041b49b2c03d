/* What every kind of spinlock knows besides its algorithm: its name and who has it. That turns
 * misuse from a silent hang into a message. */
#pragma once

#include <stdatomic.h>

#include "arch/level.h"

struct holder {
    const char *name;
    struct cpu *_Atomic cpu;
};

static inline bool holder_is_this_cpu(const struct holder *holder)
{
    return atomic_load_explicit(&holder->cpu, memory_order_relaxed) == this_cpu->self;
}

/* A macro, so that a broken level rule names the lock function. A holder that was preempted would
 * leave the next thread on its CPU spinning for a whole time slice, or for ever. */
#define holder_check_acquire(holder)                                                               \
    do {                                                                                           \
        ASSERT_NOT_PREEMPTIBLE();                                                                  \
        if (unlikely(holder_is_this_cpu(holder)))                                                  \
            panic("spinlock %s is taken again by the CPU that holds it", (holder)->name);          \
    } while (0)

static inline void holder_set(struct holder *holder)
{
    atomic_store_explicit(&holder->cpu, this_cpu->self, memory_order_relaxed);
}

static inline void holder_clear(struct holder *holder)
{
    if (unlikely(!holder_is_this_cpu(holder)))
        panic("spinlock %s is released by a CPU that does not hold it", holder->name);
    atomic_store_explicit(&holder->cpu, NULL, memory_order_relaxed);
}
