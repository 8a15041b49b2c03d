/* Shared memory: an address space that nobody runs in, whose frames other spaces borrow. All of
 * this pauses. */
#pragma once

#include "object/process.h"

struct shared {
    struct object object;
    struct space space; /* the memory lies at its address 0 */
    physical_t device;  /* or else there, outside it */
    size_t size;
};

extern const struct object_type shared_type;

/* Zeroed memory if `device` is 0, else the device's. NULL without memory. */
struct object *shared_create(size_t size, physical_t device);

/* At `start`, or for 0 at a new address. Gives that, or a status. The mapping counts as a handle.
 * Memory that is too short for it grows. */
long shared_map(struct shared *shared, struct process *process, uintptr_t start, size_t offset,
                size_t size);

/* Undoes the whole mapping that begins at `start`. */
enum il_status shared_unmap(struct process *process, uintptr_t start, size_t size);
