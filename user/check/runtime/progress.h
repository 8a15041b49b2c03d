/* Whether threads get anywhere. A thread is spinning if it comes to the same read again, with the
 * same stack, and nothing has changed in between: it would do so for ever. Checked code is not
 * optimized, so its stack holds all its local variables. */
#pragma once

#include "actor.h"

extern uint32_t changes;

/* The caller has changed something that any thread might see. */
static inline void progress_change(void)
{
    changes++;
    self->last_change = run->result.steps;
}

/* It has locked or unlocked: news to others, but its own loop may still be going nowhere. */
static inline void progress_quiet_change(void)
{
    progress_change();
    self->quiet_changes++;
}

/* self->next is a read or a try; or it is a yield or a sleep. */
void progress_read(bool is_atomic);
void progress_yield(void);

static inline bool is_spinning(const struct actor *actor)
{
    return actor->spin.is_certain && actor->spin.changes == changes - actor->quiet_changes;
}

/* Many turns in a row have been given up, and none changed anything. */
void progress_turn_given_up(void);
bool only_waiting_goes_on(void);

enum verdict verdict_at_bound(uint32_t since_step, bool in_lockstep);
