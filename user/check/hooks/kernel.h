/* What stands for a kernel object in steps and clocks: one address for all its handles. */
#pragma once

#include <interlock.h>

void handle_refers_to(il_handle handle, const void *object);
const void *object_of(il_handle handle);

/* The run is about to depend on one, which neither a reset nor another process could follow. */
void uses_kernel_object(void);

/* The caller ends, so the kernel will hand on those that it holds. */
void kernel_mutexes_abandon(void);
