/* A signal handler against the step that it has interrupted. The search brings a signal wherever
 * that can matter, so no vector clock is needed: what conflicts will in some run be side by side.
 */
#pragma once

#include "watch.h"

/* Sets the caller's, and gives the former. */
struct interruption_point handlers_exchange(struct interruption_point point);
bool handlers_is_inside(void);

void handlers_check_access(uintptr_t address, size_t size, unsigned kind);
void handlers_check_lock(const void *lock, bool is_heaps);
