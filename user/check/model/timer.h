/* The job's timers, as one actor that sleeps until the first is due. So whether one expires now is
 * the same choice as whether a sleeper wakes. */
#pragma once

#include "actor.h"

/* IL_FOREVER if none is set. */
il_time timer_deadline(void);
void timer_set_deadline(il_time deadline);
