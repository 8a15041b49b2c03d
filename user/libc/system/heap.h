/* The heap under the malloc family. Thread-safe. */
#pragma once

#include <stddef.h>

enum { HEAP_ALIGNMENT = 16 };

extern struct __guard __heap_guard; /* for fork */

/* `alignment` is a power of two. Gives NULL if the kernel has no more memory. */
void *__heap_allocate(size_t size, size_t alignment);
void __heap_free(void *memory);

/* How many bytes of the block may be used: at least as many as were asked for. */
size_t __heap_capacity(const void *memory);
