/* Whether threads get anywhere. A thread is spinning if it comes to the same read again, with the
 * same stack, and nothing has changed in between: it would do so for ever, and is no option until
 * something does change. Checked code is not optimized, so its stack holds all its variables. */
#pragma once

#include "state.h"

extern uint32_t changes;

/* The caller has changed something that any thread might see. */
void progress_change(void);

/* It has locked or unlocked: news to others, but its own loop may still be going nowhere. */
void progress_quiet_change(void);

/* Something has happened to it alone, which its stack does not show. */
void progress_of_its_own(void);

/* self->next is a read or a try; or it is a yield or a sleep. */
void progress_read(bool is_atomic);
void progress_yield(void);

bool spin_takes_locks(const struct actor *actor);
bool is_polling(const struct actor *actor); /* nothing has changed between its last two yields */

/* Many turns in a row have been given up, and none changed anything. */
void progress_turn_given_up(void);
bool only_waiting_goes_on(void);
