/* Memory that is used outside its life or its bounds. */
#pragma once

#include "../model/actor.h"

/* Says whether the address lies in a block or on a stack. */
bool lifetime_check(uintptr_t address, size_t size, unsigned kind);

/* False for a second free. */
bool lifetime_check_free(const void *memory);
