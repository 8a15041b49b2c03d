/* The first process, and the one handle that comes from nowhere. */
#pragma once

#include "object/object.h"

/* The right to make device handles, to see and kill any process, and to end the run. */
extern const struct object_type system_type;

/* Starts the module "init" with the system handle as its handle 0, and the kernel's settings as its
 * argument. Gives its process, which stays open. */
struct process *init_start(void);
