/* What a driver in ring 3 needs: its interrupt, as a semaphore, and its I/O ports. */
#pragma once

#include "object/object.h"

struct ports {
    struct object object;
    unsigned first, count;
};

extern const struct object_type interrupt_type, ports_type;

/* Only edge-triggered ISA lines, each for one driver at a time. */
enum il_status interrupt_create(unsigned line, struct object **created);

/* NULL without memory. */
struct object *ports_create(unsigned first, unsigned count);
