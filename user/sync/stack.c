/* Prepare a change in private, publish it with one compare and swap, and start again if somebody
 * else came first. Every change also raises the tag: without it, a top node that left and came back
 * would pass for no change at all (run `stack aba`). */
#include "stack.h"

static uint64_t successor(uint64_t top, uint32_t node)
{
    uint64_t tag = (top >> 32) + 1;
    return tag << 32 | node;
}

void stack_push(struct stack *stack, uint32_t node)
{
    uint64_t top = stack->top;
    do
        stack->below[node] = (uint32_t)top;
    while (!atomic_compare_exchange_weak(&stack->top, &top, successor(top, node)));
}

struct stack_view stack_look(struct stack *stack)
{
    uint64_t top = stack->top;
    return (struct stack_view){top, (uint32_t)top, stack->below[(uint32_t)top]};
}

bool stack_take(struct stack *stack, struct stack_view view)
{
    return atomic_compare_exchange_strong(&stack->top, &view.top, successor(view.top, view.below));
}

uint32_t stack_pop(struct stack *stack)
{
    struct stack_view view;
    do
        view = stack_look(stack);
    while (view.node != STACK_EMPTY && !stack_take(stack, view));
    return view.node;
}
