/* What main.c and world.c share: the two files that make system calls. */
#pragma once

#include "servers/posix/core/world.h"
#include "servers/server.h"
#include "servers/window.h"

extern il_handle alarm_clock, minds_ctrl_c; /* a timer and an event */
extern struct window *window;               /* NULL if the machine has none */

/* An answer that is still to be sent. That to the request in hand waits until the next is asked
 * for, so that one system call does both. But if the caller may give up, the logic must learn at
 * once whether it was heard, or a cancelled read would take bytes with it. */
struct answer {
    il_handle reply;
    bool is_given;
    struct il_message message;
};
extern struct answer answer_in_hand;

bool world_init(const char *settings);
