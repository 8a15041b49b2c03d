/* One scenario for every kind of monitor. A waiter wants a token. A signaller brings one and
 * signals. Meanwhile a newcomer has come to the entrance, who takes the token if it is there. */
#pragma once

#include "../common/demo.h"

struct cast {
    void (*waiter)(void), (*signaller)(void), (*newcomer)(void);
    const char *promised; /* who runs inside after the signal, in order, by initials */
};

extern int tokens;

/* The lines of the play. Each is spoken inside the monitor. */
void waiter_waits(void);
void waiter_wakes(void);
void waiter_takes_token(void);
void signaller_brings_token(void);
void signaller_goes_on(void);
void newcomer_looks(void);

/* If the newcomer took the token, the signaller is sent in again with another. */
void play(struct cast cast);

void hoare(void), brinch_hansen(void), mesa(void), java(void), starve(void);
