/* Which bytes of blocks and stacks have been written since their life began. A lock in one that has
 * not was never initialized, even if it happens to look so. */
#pragma once

#include "../base/lines.h"
#include "../model/actor.h"

void unwritten_mark(const struct bytes *bytes);
void unwritten_reset(uintptr_t address, size_t size);
bool is_unwritten(uintptr_t address);
