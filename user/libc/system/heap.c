/* Blocks with boundary tags, in arenas from the kernel. Free neighbours merge at once, free blocks
 * are listed by their size's power of two, and an arena that is all free goes back. */
#include "heap.h"

#include <interlock.h>
#include <stdlib.h>

#include "../stdio/stream.h"
#include "../sync/guard.h"

struct block {
    size_t size_before;        /* of the block just below; 0 for an arena's first */
    size_t size : 48;          /* with this header; 0 for the mark at an arena's end */
    size_t state : 16;         /* IN_USE or FREE */
    struct block *next, **own; /* only while free: its list, and the link that points here */
};

enum { HEADER = offsetof(struct block, next), SMALLEST = sizeof(struct block) };
enum { IN_USE = 0xa110, FREE = 0xf4ee };
enum { FIRST_ARENA = 16 * 1024, LARGEST_ARENA = 1024 * 1024, LISTS = 48, TRIES = 8 };

struct __guard __heap_guard;
static struct block *lists[LISTS];
static size_t arena_size = FIRST_ARENA;
static struct block *spare; /* an arena kept though it was all free, against churn */

static struct block *at(const void *place, long offset)
{
    return (struct block *)((char *)place + offset);
}

static struct block *after(struct block *block)
{
    return at(block, (long)block->size);
}

static void resize(struct block *block, size_t size)
{
    block->size = size;
    after(block)->size_before = size;
}

static int list_for(size_t size)
{
    return 63 - __builtin_clzl(size);
}

static void enlist(struct block *block)
{
    block->state = FREE;
    block->own = &lists[list_for(block->size)];
    block->next = *block->own;
    if (block->next)
        block->next->own = &block->next;
    *block->own = block;
}

static void delist(struct block *block)
{
    *block->own = block->next;
    if (block->next)
        block->next->own = block->own;
}

/* Any block of a higher list fits, so a few tries in the first are enough. */
static struct block *find(size_t size)
{
    for (int list = list_for(size); list < LISTS; list++) {
        struct block *block = lists[list];
        for (int tries = 0; block && tries < TRIES; tries++, block = block->next) {
            if (block->size >= size) {
                delist(block);
                return block;
            }
        }
    }
    return NULL;
}

static struct block *new_arena(size_t size)
{
    size_t least = (size + HEADER + IL_PAGE_SIZE - 1) & -(size_t)IL_PAGE_SIZE;
    size_t total = least > arena_size ? least : arena_size;
    long address = il_memory_map(total, 0);
    if (address < 0 && total > least)
        address = il_memory_map(total = least, 0);
    if (address < 0)
        return NULL;
    if (arena_size < LARGEST_ARENA)
        arena_size *= 2;
    struct block *block = (struct block *)address;
    resize(block, total - HEADER);
    after(block)->state = IN_USE;
    return block;
}

/* Cuts the block in two, and returns the second part. */
static struct block *split(struct block *block, size_t size)
{
    size_t rest = block->size - size;
    resize(block, size);
    resize(after(block), rest);
    return after(block);
}

static struct block *trim(struct block *block, size_t size, size_t alignment)
{
    uintptr_t start = (uintptr_t)block + HEADER;
    if (start % alignment != 0) {
        struct block *front = block;
        block = split(front, ((start + SMALLEST + alignment - 1) & -alignment) - start);
        enlist(front);
    }
    /* A small block in the tail of a huge one's arena would keep all of that from going back. */
    if (block->size >= size + SMALLEST && size < LARGEST_ARENA)
        enlist(split(block, size));
    block->state = IN_USE;
    return block;
}

void *__heap_allocate(size_t size, size_t alignment)
{
    if ((size | alignment) >> (LISTS - 2))
        return NULL;
    size = size < SMALLEST - HEADER ? SMALLEST : (size + HEADER + 15) & -16UL;
    size_t padded = alignment > HEAP_ALIGNMENT ? size + alignment + SMALLEST : size;

    __guard_enter(&__heap_guard);
    struct block *block = find(padded);
    if (block == spare)
        spare = NULL;
    if (!block)
        block = new_arena(padded);
    if (block)
        block = trim(block, size, alignment);
    __guard_leave(&__heap_guard);
    return block ? at(block, HEADER) : NULL;
}

static struct block *merge_with_neighbours(struct block *block)
{
    block->state = FREE;
    if (after(block)->state == FREE) {
        delist(after(block));
        resize(block, block->size + after(block)->size);
    }
    struct block *before = at(block, -(long)block->size_before);
    if (before == block || before->state != FREE)
        return block;
    delist(before);
    resize(before, before->size + block->size);
    return before;
}

void __heap_free(void *memory)
{
    struct block *block = at(memory, -HEADER);
    __guard_enter(&__heap_guard);
    if (block->state != IN_USE || after(block)->size_before != block->size) {
        __complain("free(%p): %s\n", memory,
                   block->state == FREE ? "freed twice"
                                        : "not from malloc, or written beyond a block's end");
        abort();
    }
    block = merge_with_neighbours(block);
    bool whole_arena = block->size_before == 0 && after(block)->size == 0;
    if (whole_arena && (spare || block->size > LARGEST_ARENA)) {
        il_memory_unmap(block, (size_t)block->size + HEADER);
    } else {
        spare = whole_arena ? block : spare;
        enlist(block);
    }
    __guard_leave(&__heap_guard);
}

size_t __heap_capacity(const void *memory)
{
    return (size_t)at(memory, -HEADER)->size - HEADER;
}
