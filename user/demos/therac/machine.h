/* A much simplified Therac-25. Its beam is weak for electrons, or strong for X-rays; the strong one
 * must have a metal target in its way. And no beam may fire while the turntable is moving. */
#pragma once

#include "../common/demo.h"

struct control {
    void (*edit)(bool x_rays);              /* the operator changes the mode */
    void (*check_turntable)(bool in_place); /* housekeeping, many times a second */
    void (*press_fire)(void);
};

void run_machine(struct control control);

/* For a solution to call between the two halves of an edit. */
void half_edited(void);
void fire(bool strong_beam, bool target_in);

void locked(void), racy(void), overflow(void);
