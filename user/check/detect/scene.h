/* For the report of a live run: what each thread holds and waits for, and each semaphore's value.
 * A semaphore counts as held as long as it is used like a lock. */
#pragma once

#include "holdings.h"

void scene_take(const void *lock, bool is_shared);
void scene_release(const void *lock);
void scene_wait(struct wait wait);

/* NULL if nothing. A condition's waiter that has been woken needs its mutex next. */
const void *awaited_by(const struct actor *actor);

/* Tells the host of the locks behind an access's label, and gives their number in its records. */
uintptr_t tell_locks(const void *label);

/* What has changed in the step that has just been told. */
void scene_tell(uint32_t thread, uintptr_t object, bool has_blocked);
