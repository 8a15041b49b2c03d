/* A bounded mailbox is this very problem, solved once in the kernel: sending blocks while it is
 * full, receiving while it is empty. */
#include "buffer.h"

static struct il_mailbox mailbox;

static void put(int item)
{
    struct il_message message = {.tag = item};
    narrate("sends item %d", item);
    must(il_send(mailbox.send, &message, IL_FOREVER));
}

static int take(void)
{
    struct il_message message;
    must(il_receive(mailbox.receive, &message, IL_FOREVER));
    narrate("receives item %d", (int)message.tag);
    return (int)message.tag;
}

void with_mailbox(void)
{
    must(il_mailbox_create("buffer", slots, &mailbox));
    run_buffer(put, take);
}
