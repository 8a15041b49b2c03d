/* Stacks. Mapping and unmapping are dear, so a few are kept for the next threads. */
#include "thread.h"

enum { CACHE_SIZE = 16 };

static struct stack cache[CACHE_SIZE];
static unsigned cached;

static size_t whole_pages(size_t size)
{
    return (size + IL_PAGE_SIZE - 1) & -(size_t)IL_PAGE_SIZE;
}

bool __stack_allocate(struct stack *stack)
{
    if (stack->size > SIZE_MAX / 4 || stack->guard > SIZE_MAX / 4)
        return false;
    stack->size = whole_pages(stack->size + __tls_size());
    stack->guard = whole_pages(stack->guard);

    for (unsigned i = cached; i-- > 0;) {
        if (cache[i].size == stack->size && cache[i].guard == stack->guard) {
            *stack = cache[i];
            cache[i] = cache[--cached];
            return true;
        }
    }

    /* The kernel leaves one page unmapped below every mapping. */
    size_t more_guard = stack->guard > IL_PAGE_SIZE ? stack->guard - IL_PAGE_SIZE : 0;
    long address = il_memory_map(more_guard + stack->size, IL_MEMORY_ON_DEMAND);
    if (address < 0)
        return false;
    if (more_guard)
        il_memory_unmap((void *)address, more_guard);
    stack->base = (char *)address + more_guard;
    stack->mapped = true;
    return true;
}

void __stack_release(const struct stack *stack)
{
    if (!stack->mapped)
        return;
    if (cached < CACHE_SIZE)
        cache[cached++] = *stack;
    else
        il_memory_unmap(stack->base, stack->size);
}
