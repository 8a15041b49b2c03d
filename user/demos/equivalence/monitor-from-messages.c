/* Whoever holds the one message of the mailbox `key` is inside. A condition is a mailbox of return
 * addresses: a waiter leaves one there, and a signal writes to the oldest. */
#include "primitives.h"

static struct il_mailbox key, addresses[CONDITIONS];

static void enter(void)
{
    struct il_message message;
    must(il_receive(key.receive, &message, IL_FOREVER));
}

static void leave(void)
{
    must(il_send(key.send, &(struct il_message){0}, IL_FOREVER));
}

static void wait_for(int condition)
{
    struct il_mailbox mine;
    must(il_mailbox_create("wakeup", 1, &mine));
    struct il_message message = {.tag = mine.send};
    must(il_send(addresses[condition].send, &message, IL_FOREVER));
    leave();
    must(il_receive(mine.receive, &message, IL_FOREVER));
    enter();
    il_close(mine.send);
    il_close(mine.receive);
}

static void notify(int condition)
{
    struct il_message message;
    if (il_receive(addresses[condition].receive, &message, IL_NO_WAIT) == IL_OK)
        must(il_send((il_handle)message.tag, &message, IL_FOREVER));
}

static void init(void)
{
    must(il_mailbox_create("key", 1, &key));
    for (int i = 0; i < CONDITIONS; i++)
        must(il_mailbox_create("addresses", IL_MAILBOX_LIMIT, &addresses[i]));
    leave();
}

const struct a_monitor monitor_from_messages = {init, enter, leave, wait_for, notify};
