/* What an address belongs to: a block of the heap, or a thread's stack. Needs the checker's lock.
 */
#pragma once

#include "actor.h"

struct region {
    struct region *left, *right;
    uintptr_t from, to;   /* all that is ours to judge */
    uintptr_t start, end; /* what the program may use of that */
    bool is_stack, has_ended;
    uint32_t serial;           /* a block's among blocks, or the number of a stack's thread */
    const struct actor *owner; /* of a stack, until it has ended */
    uintptr_t made_at, ended_at;
    uint32_t ended_by;
};

/* A later region may lie within an earlier one, as a stack does that the program has allocated.
 * It is then not added. */
struct region *region_add(struct region region);
void region_remove(struct region *region);
struct region *region_at(uintptr_t address);
void regions_visit(void (*visit)(const struct region *, void *), void *context);

/* In the child of a fork, where they are just memory. */
void regions_forget_other_stacks(void);

/* The region of a block that begins here, freed or not; or NULL. */
struct region *heap_block(const void *memory);
