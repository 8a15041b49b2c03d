/* WRONG: no tag. A pop sees A on top of B, and is held up. Another thread pops A and B, and pushes
 * A again. The compare and swap finds A, succeeds, and puts B on top, which is in use. */
#include "nodes.h"

static _Atomic uint32_t below[NODES + 1];
static _Atomic uint32_t top;

static void push(uint32_t node)
{
    uint32_t old = top;
    do
        below[node] = old;
    while (!atomic_compare_exchange_weak(&top, &old, node));
}

static uint32_t pop(void)
{
    uint32_t node, next;
    do {
        node = top;
        next = below[node];
        has_seen(node, next);
    } while (node && !atomic_compare_exchange_strong(&top, &node, next));
    return node;
}

void aba(void)
{
    run_stack(push, pop);
}
