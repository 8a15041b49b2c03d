/* Which steps commute. Two do unless they use the same object and one of them changes it.
 *
 * An actor's history is a hash of its steps, and of all steps that those do not commute with. So
 * the histories of two runs are equal just when the runs differ only in what cannot matter. */
#pragma once

#include "../base/hash.h"
#include "actor.h"

/* The actor's next step is taken, or its present one also uses these bytes. */
void history_add_step(const struct actor *actor);
void history_add(const struct actor *actor, uintptr_t object, size_t size, bool reads_only);

/* It matters how far the other has come. */
void history_add_position(const struct actor *actor, const struct actor *other);

/* Its step commutes with nothing. */
void history_add_all(const struct actor *actor);

void history_add_spurious(const struct actor *actor);
void history_add_way(const struct actor *actor, uint64_t way);
void history_inherit(const struct actor *child);

uint64_t state_by_history(void);
