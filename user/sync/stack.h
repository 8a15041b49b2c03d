/* Treiber's lock-free stack. Its nodes are the numbers from 1 up, which index the user's own array;
 * that leaves room beside the top for a tag. A node is in the stack at most once. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

enum { STACK_EMPTY = 0 };

struct stack {
    _Atomic uint64_t top;    /* the node in the lower half, the tag in the upper */
    _Atomic uint32_t *below; /* from the user: an entry for each node, and entry 0 */
};

void stack_push(struct stack *stack, uint32_t node);

/* Gives the top node, or STACK_EMPTY. */
uint32_t stack_pop(struct stack *stack);

/* The two halves of one attempt to pop. The second fails if the stack has changed in between. */
struct stack_view {
    uint64_t top;
    uint32_t node, below;
};
struct stack_view stack_look(struct stack *stack);
bool stack_take(struct stack *stack, struct stack_view view);
