/* The heap, as adverse as C allows. Each block has unused bytes after it, and a freed one is not
 * handed out again for a while, so that a stray access is seen for what it is. */
#pragma once

#include "regions.h"

void *heap_allocate(size_t size, size_t alignment, uintptr_t site);

/* False if the block has to move. */
bool heap_resize(struct region *block, size_t size);

void heap_free(void *memory, uintptr_t site);
