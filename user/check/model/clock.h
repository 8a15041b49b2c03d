/* Virtual time. It stands still while threads work, and jumps when one is chosen that waits for it.
 *
 * A thread that could run may be held up for a second as a matter of course: that is the horizon.
 * Holding it up until a longer sleep has ended is a liberty. A longer timeout is taken for a
 * watchdog, and strikes only when nothing else can happen. */
#pragma once

#include "actor.h"

extern il_time now;

/* The caller looks at the clock. */
void clock_look(void);

/* It is about to sleep, or to wait. */
void clock_note_sleep(il_time deadline);
void clock_note_timeout(il_time deadline);

/* Its deadline is not beyond the horizon. */
bool is_within_reach(const struct actor *actor);

/* It is, but the others could be delayed until then. */
bool may_be_overtaken(const struct actor *sleeper);
bool is_watchdog(const struct actor *sleeper);

/* The actor has been chosen, so its time has come; and that of all with earlier deadlines. */
void advance_clock_for(const struct actor *actor, bool is_delay);

/* Moves the horizon past the first deadline, and gives its actor or NULL. */
struct actor *let_time_pass(void);

/* Threads that work for ever must not keep a sleeper from waking to stop them. */
bool has_slept_enough(void);
