/* The stack of user/sync/stack.c. Its pop is spelled out here, to be caught halfway. */
#include <sync/stack.h>

#include "nodes.h"

static _Atomic uint32_t below[NODES + 1];
static struct stack stack = {.below = below};

static void push(uint32_t node)
{
    stack_push(&stack, node);
}

static uint32_t pop(void)
{
    struct stack_view view;
    do {
        view = stack_look(&stack);
        has_seen(view.node, view.below);
    } while (view.node && !stack_take(&stack, view));
    return view.node;
}

void tagged(void)
{
    run_stack(push, pop);
}
