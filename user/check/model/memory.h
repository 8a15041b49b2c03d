/* Plain memory. */
#pragma once

#include "accesses.h"

/* Waits for the caller's turn to make an access. */
void memory_step(uintptr_t address, size_t size, unsigned kind, uintptr_t site);

/* The caller's present step makes this access: the one that it was taken for, or a further one. */
void memory_touch(uintptr_t address, size_t size, unsigned kind, uintptr_t site);
void memory_touch_also(uintptr_t address, size_t size, unsigned kind, uintptr_t site);
