/* Sets of semaphores in the style of System V, kept by a server instead of the kernel. Calls give
 * zero or more, or a negative enum il_status. */
#pragma once

#include <interlock.h>

enum { SEMSET_SIZE = 16, SEMSET_CLIENTS = IL_WAIT_LIMIT - 1, SEMSET_OPERATIONS = 16 };

enum {
    SEMSET_NO_WAIT = 1, /* give IL_TIMED_OUT instead of waiting */
    SEMSET_UNDO = 2,    /* take the operations back when the connection ends */
};

struct semset_operation {
    int semaphore;
    int change; /* below 0: wait until that many can be taken; 0: wait until the value is 0 */
};

/* Serves a set with these first values, until nobody holds the sending end of `door`. */
void semset_serve(il_handle door, const int *values, int count);

/* Gives a connection, for one thread. It ends when it is closed, as it is when its process dies. */
il_handle semset_connect(il_handle door);

/* Performs all the operations at once, or waits and performs none until it can. */
int semset_apply(il_handle connection, const struct semset_operation *operations, int count,
                 unsigned flags);
int semset_value(il_handle connection, int semaphore);
