/* Plain accesses by the program's own code. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* The program's stack pointer, in a hook that it has called. */
#define CALLER_STACK ((uintptr_t)__builtin_frame_address(0) + 2 * sizeof(uintptr_t))

/* A step, and its access. */
void plain_access(uintptr_t address, size_t size, unsigned kind, uintptr_t site);

/* The last two that the compiler has told us of, the latest first. */
extern __thread struct range {
    uintptr_t address;
    size_t size;
} announced[2];

/* A fence; and a spin loop's `pause`. */
void fence(int order);
void pause_at(uintptr_t site);
