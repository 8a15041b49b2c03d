/* Two processes that share no memory. The consumer first sends one empty envelope for each slot,
 * and the producer needs an envelope for each item. So the number of messages under way is fixed,
 * however large the mailboxes are. */
#include "buffer.h"

static void producer(il_handle envelopes, il_handle items)
{
    struct il_message message;
    for (int item = 0; item < traffic.producers * traffic.rounds; item++) {
        must(il_receive(envelopes, &message, IL_FOREVER));
        message.tag = item;
        narrate("fills an envelope with item %d", item);
        must(il_send(items, &message, IL_FOREVER));
    }
}

static struct il_mailbox envelopes, items;

static void consumer(int number)
{
    struct il_message message = {0};
    for (int slot = 0; slot < slots; slot++)
        must(il_send(envelopes.send, &message, IL_FOREVER));
    for (int i = 0; i < traffic.producers * traffic.rounds; i++) {
        wait_begins();
        must(il_receive(items.receive, &message, IL_FOREVER));
        wait_ends();
        ledger_record(number, (int)message.tag);
        narrate("takes item %d and returns the envelope", (int)message.tag);
        must(il_send(envelopes.send, &message, IL_FOREVER));
    }
}

void with_messages(void)
{
    cannot_be_explored("it needs two processes");
    if (peer_number()) {
        snprintf(self->name, sizeof self->name, "producer");
        producer(IL_FIRST_HANDED, IL_FIRST_HANDED + 1);
        return;
    }
    must(il_mailbox_create("envelopes", IL_MAILBOX_LIMIT, &envelopes));
    must(il_mailbox_create("items", IL_MAILBOX_LIMIT, &items));
    ledger_open(traffic);
    il_handle peer = start_peer(1, (il_handle[]){envelopes.receive, items.send}, 2);
    start_worker("consumer", consumer, 0);
    join_workers();
    require(il_join(peer) == 0, "the producer's process failed");
    conclude();
}
