/* Mailboxes with one or many at each end, blocking and not. */
#include "../common/demo.h"
#include "../common/ledger.h"

enum { CAPACITY = 2 };

static struct il_mailbox mailbox;
static int many = 3, rounds = 3;

static void send(int item)
{
    must(il_send(mailbox.send, &(struct il_message){.tag = item}, IL_FOREVER));
}

static int receive(void)
{
    struct il_message message;
    must(il_receive(mailbox.receive, &message, IL_FOREVER));
    narrate("receives item %d", (int)message.tag);
    return (int)message.tag;
}

/* The code is the same for every shape: a mailbox belongs to neither side. */
static int exchange(const char *shape, int senders, int receivers)
{
    report("%s:", shape);
    start_traffic((struct traffic){senders, receivers, rounds}, send, receive);
    join_workers();
    return ledger_close();
}

static void expect(const char *what, int status, int expected)
{
    narrate("%s: %s", what, il_status_text(status));
    require(status == expected, "%s should give \"%s\"", what, il_status_text(expected));
}

/* A deadline that has passed turns each wait into an answer. */
static void without_blocking(void)
{
    struct il_message message = {0};
    report("Without blocking:");
    expect("receive when empty", il_receive(mailbox.receive, &message, IL_NO_WAIT), IL_TIMED_OUT);
    for (int i = 0; i < CAPACITY; i++)
        expect("send with room", il_send(mailbox.send, &message, IL_NO_WAIT), IL_OK);
    expect("send when full", il_send(mailbox.send, &message, IL_NO_WAIT), IL_TIMED_OUT);
    il_close(mailbox.send);
    for (int i = 0; i < CAPACITY; i++)
        expect("receive what is left", il_receive(mailbox.receive, &message, IL_NO_WAIT), IL_OK);
    expect("receive with no sender", il_receive(mailbox.receive, &message, IL_NO_WAIT),
           IL_PEER_GONE);
}

static void run(void)
{
    must(il_mailbox_create("mailbox", CAPACITY, &mailbox));
    int items = exchange("One to one (a link)", 1, 1);
    items += exchange("Many to one (a server's port)", many, 1);
    items += exchange("One to many (a queue of work)", 1, many);
    without_blocking();
    held("%d messages each arrived once, in their sender's order", items);
}

static const struct setting settings[] = {
    {'n', "many", &many, 2, SIDE_LIMIT, "threads on the side that has many"},
    {'r', "rounds", &rounds, 1, 1000000, "messages from each sender"},
    {0},
};

int main(int argc, char **argv)
{
    static const struct demo demo = {
        .shows = "Messages carry the data and the synchronization in one.",
        .run = run,
        .settings = settings,
        .small = "-n 2 -r 2",
    };
    return demo_main(&demo, argc, argv);
}
