/* For state_at_a_glance: what each step does to the value of a shared variable. */
#pragma once

#include "actor.h"

void glance_before_step(const struct actor *actor);
void glance_after_step(void);
