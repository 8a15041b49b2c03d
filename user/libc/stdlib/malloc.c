/* The malloc family. */
#include <errno.h>
#include <interlock.h>
#include <malloc.h>
#include <stdbool.h>
#include <string.h>

#include "../system/heap.h"

#define LARGEST_MACHINE ((size_t)64 << 30)

static void *allocate(size_t size, size_t alignment)
{
    if (__builtin_popcountl(alignment) != 1) {
        errno = EINVAL;
        return NULL;
    }
    void *memory = __heap_allocate(size, alignment);
    if (!memory)
        errno = ENOMEM;
    static bool has_told; /* the host tool, which then mentions --memory */
    if (!memory && size < LARGEST_MACHINE &&
        !__atomic_exchange_n(&has_told, true, __ATOMIC_RELAXED))
        il_log("malloc has run out of memory");
    return memory;
}

void *malloc(size_t size)
{
    return allocate(size, HEAP_ALIGNMENT);
}

void free(void *memory)
{
    if (memory)
        __heap_free(memory);
}

void *calloc(size_t count, size_t size)
{
    size_t total;
    if (__builtin_mul_overflow(count, size, &total))
        total = SIZE_MAX;
    void *memory = allocate(total, HEAP_ALIGNMENT);
    return memory ? memset(memory, 0, total) : NULL;
}

void *realloc(void *memory, size_t size)
{
    if (!memory)
        return allocate(size, HEAP_ALIGNMENT);
    if (size == 0) {
        __heap_free(memory);
        return NULL;
    }
    size_t capacity = __heap_capacity(memory);
    if (size <= capacity && size >= capacity / 4)
        return memory;

    /* Room to spare keeps an array that grows by single items from being copied every time. */
    void *moved = NULL;
    if (size > capacity && size < capacity + capacity / 2)
        moved = __heap_allocate(capacity + capacity / 2, HEAP_ALIGNMENT);
    if (!moved)
        moved = allocate(size, HEAP_ALIGNMENT);
    if (moved) {
        memcpy(moved, memory, size < capacity ? size : capacity);
        __heap_free(memory);
    }
    return moved;
}

void *aligned_alloc(size_t alignment, size_t size)
{
    return allocate(size, alignment);
}

void *memalign(size_t alignment, size_t size)
{
    return allocate(size, alignment);
}

void *valloc(size_t size)
{
    return allocate(size, IL_PAGE_SIZE);
}

int posix_memalign(void **result, size_t alignment, size_t size)
{
    if (alignment < sizeof(void *) || __builtin_popcountl(alignment) != 1)
        return EINVAL;
    void *memory = __heap_allocate(size, alignment);
    if (memory)
        *result = memory;
    return memory ? 0 : ENOMEM;
}
