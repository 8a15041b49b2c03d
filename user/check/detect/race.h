/* A data race: two conflicting accesses that nothing orders, unless both are atomic. */
#pragma once

#include "../model/accesses.h"

void race_judge(uintptr_t address, const struct access *older, const struct access *newer);
