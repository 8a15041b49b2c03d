/* ABA: the top of a lock-free stack is popped and pushed back while another pop is under way. */
#include "common.h"

enum { NONE, NODES = 4, INDEX = 0xff };
static atomic_int next[NODES] = {NONE, 2, 3, NONE}, owned[NODES];
static atomic_int top = 1; /* an index, and above it a tag */

static bool swing(int *seen, int node)
{
    int tag = MENDED ? (*seen | INDEX) + 1 : 0;
    return atomic_compare_exchange_strong(&top, seen, tag | node);
}

static int pop(void)
{
    int seen = top;
    while ((seen & INDEX) != NONE && !swing(&seen, next[seen & INDEX]))
        continue;
    assert((seen & INDEX) == NONE || !atomic_exchange(&owned[seen & INDEX], true));
    return seen & INDEX;
}

static void push(int node)
{
    owned[node] = false;
    int seen = top;
    do
        next[node] = seen & INDEX;
    while (!swing(&seen, node));
}

static void *pop_twice(void *unused)
{
    pop();
    pop();
    return unused;
}

int main(void)
{
    start(1, pop_twice);
    int first = pop();
    pop();
    if (first != NONE)
        push(first);
    join_all();
}
