/* What the wrappers of library calls share. A call is one step, unless it blocks. */
#pragma once

#include "../runtime/actor.h"
#include "../runtime/notes.h"
#include "../runtime/progress.h"
#include "../runtime/schedule.h"

/* Waits for the caller's turn to make the call, and gives its site. Only `point`, `verb` and what
 * else is special need be set. */
uintptr_t begin_call(const void *object, struct step step);

/* The same for a call that fails rather than wait. A loop of failures is a spin. */
uintptr_t begin_try(const void *object, const char *verb);

#define ALWAYS_A_POINT(text) ((struct step){.verb = (text), .point = ALWAYS})
