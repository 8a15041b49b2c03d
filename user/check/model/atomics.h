/* C11's atomic operations and fences, and the order that they give. */
#pragma once

#include "buffer.h"

enum operation { LOAD, STORE, EXCHANGE, COMPARE, ADD, SUB, AND, OR, XOR, NAND };

struct atomic {
    enum operation operation;
    uintptr_t address, site;
    size_t size;
    value operand, expected;
    int order, failure_order;
    bool is_weak;
};

/* Waits for the caller's turn. */
void atomic_step(const struct atomic *atomic);

/* Gives the value that was there before, and says whether it wrote. */
value atomic_perform(const struct atomic *atomic, bool *wrote);

/* What the operation does if it reads `old`. For a weak compare-and-swap the first is a choice. */
bool atomic_writes(const struct atomic *atomic, value old);
value atomic_result(const struct atomic *atomic, value old);

void atomic_fence(int order);

/* An instruction of inline assembly, which does the operation itself, between these two. */
void assembly_begins(const struct atomic *atomic, bool makes_a_lock);
void assembly_ends(void);

/* A word that assembly has exchanged is taken for a lock. Such code is written for x86, where every
 * plain load acquires and every plain store releases. Needs the checker's lock. */
bool has_assembly_locks(void);
bool is_assembly_lock(uintptr_t address);
bool order_as_on_x86(uintptr_t address, size_t size, unsigned kind, uintptr_t site);
