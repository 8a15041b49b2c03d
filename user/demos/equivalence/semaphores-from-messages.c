/* A semaphore is a mailbox of empty messages, one for each unit. */
#include "primitives.h"

static struct il_mailbox units[SEMAPHORES];

static void down(int i)
{
    struct il_message unit;
    must(il_receive(units[i].receive, &unit, IL_FOREVER));
}

static void up(int i)
{
    must(il_send(units[i].send, &(struct il_message){0}, IL_FOREVER));
}

static void init(int i, int value)
{
    must(il_mailbox_create("units", IL_MAILBOX_LIMIT, &units[i]));
    while (value-- > 0)
        up(i);
}

const struct semaphores semaphores_from_messages = {init, down, up};
