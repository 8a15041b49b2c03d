/* Software transactional memory, a word at a time. A transaction is a function that seems to run
 * alone and all at once. It may really be cut short at any call below and run again, so it must
 * have no effect except through stm_write. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>

typedef atomic_long stm_word;
typedef void stm_body(void *argument);

enum { STM_LOG_LIMIT = 256 }; /* reads, and writes, in one transaction; more fail an assertion */

/* Gives true if the body's writes took effect, false if it aborted. Inside another transaction it
 * nests: an abort undoes the inner writes only, and the rest take effect with the outer ones. */
bool stm_atomically(stm_body *body, void *argument);

/* The rest are for use in a transaction. */
long stm_read(stm_word *word);
void stm_write(stm_word *word, long value);
_Noreturn void stm_abort(void);

/* "Not now": sleeps until a word that was read has changed, then starts again. */
_Noreturn void stm_retry(void);

/* Runs `first`; if that retries, undoes it and runs `second`. If both retry, so does the caller. */
void stm_or_else(stm_body *first, stm_body *second, void *argument);

enum { STM_OPEN_LIMIT = 16 }; /* calls of the next, in one transaction */

/* Open nesting: the body is a transaction of its own, whose writes everybody sees at once. Gives
 * false if it aborted. If the caller is undone later, also to run again, `compensation` makes up
 * for the body, as another transaction; the latest goes first. So `argument` must outlive the
 * outermost transaction, and that must use the body's words only in this way. */
bool stm_openly(stm_body *body, stm_body *compensation, void *argument);
