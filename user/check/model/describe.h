/* What the host needs to name an address as the source would. It knows the globals and all types.
 * We know the frames, the blocks of the heap, and which words point at those. */
#pragma once

#include "regions.h"

/* For an object that has no symbol: its name, or where it was made. */
void name_object(uintptr_t object, const char *name, uintptr_t made_at);

/* As "the pipe of x.c:12". Without an origin, several objects may go by the one name. */
void name_by_origin(uintptr_t object, const char *kind, uintptr_t made_at);

/* Tells the host, once, unless only another process could. Needs the checker's lock. */
void describe(uintptr_t object);

/* The caller uses a local of another thread. Only the host knows where a block of C ends, so it is
 * told, once for each pair of places, where that thread stands meanwhile. */
void describe_loan(const struct region *stack, uintptr_t address);
