/* What stands for a kernel object in steps and clocks: one address for all its handles. */
#pragma once

#include "../run.h"

void handle_refers_to(il_handle handle, const void *object);
const void *object_of(il_handle handle);

extern bool uses_kernel_objects;

/* Set while the library talks to a server. That is part of no schedule. */
extern __thread bool is_outside;

bool cancel_is_pending(void);
