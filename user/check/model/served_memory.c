/* The server's world: its heap, and the memory of files and segments. Both lie in the arena. */
#include <string.h>

#include "../../servers/posix/core/world.h"
#include "../base/table.h"
#include "served.h"

/* ---- The build sends the server's malloc and its kin here ---- */

enum { HEADER = 16, SMALLEST = 6, SIZES = 48 };

static struct pool blocks[SIZES]; /* by the power of two */

static size_t *power_of(void *memory)
{
    return (size_t *)((char *)memory - sizeof(size_t));
}

void *served_malloc(size_t size)
{
    size_t power = SMALLEST;
    while (power < SIZES - 1 && (1UL << power) - HEADER < size)
        power++;
    char *memory = (char *)pool_take(&blocks[power], 1UL << power) + HEADER;
    *power_of(memory) = power;
    return memory;
}

void served_free(void *memory)
{
    if (memory)
        pool_give(&blocks[*power_of(memory)], (char *)memory - HEADER);
}

void *served_calloc(size_t count, size_t size)
{
    return REAL(memset)(served_malloc(count * size), 0, count * size);
}

void *served_realloc(void *memory, size_t size)
{
    size_t room = memory ? (1UL << *power_of(memory)) - HEADER : 0;
    if (memory && size <= room)
        return memory;
    void *moved = REAL(memcpy)(served_malloc(size), memory, room);
    served_free(memory);
    return moved;
}

/* ---- Memory that can be lent. Its handle is its number in a table ---- */

struct piece {
    struct entry entry;
    char *bytes;
    bool is_lent;
};

static struct table pieces;

bool world_grow(struct memory *memory, size_t size)
{
    if (memory->bytes && ((struct piece *)table_find(&pieces, memory->handle))->is_lent)
        refuse("makes a file longer while that is mapped");
    size = (size + IL_PAGE_SIZE - 1) & -(size_t)IL_PAGE_SIZE;
    struct piece *piece = table_get(&pieces, pieces.count + 1, sizeof *piece);
    piece->bytes = REAL(memcpy)(arena_allocate_pages(size), memory->bytes, memory->size);
    *memory = (struct memory){(il_handle)piece->entry.key, piece->bytes, size};
    return true;
}

void world_free(struct memory *memory)
{
    *memory = (struct memory){0};
}

uintptr_t served_lend(il_handle memory)
{
    struct piece *piece = table_find(&pieces, memory);
    piece->is_lent = true;
    return (uintptr_t)piece->bytes;
}
