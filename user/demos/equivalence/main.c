/* Semaphores, monitors and messages, built from each other. */
#include "../common/ledger.h"
#include "primitives.h"

static struct traffic traffic = {.producers = 2, .consumers = 2, .rounds = 50};

/* The one check: whatever was built carries a channel, and the channel carries numbered items. */
static int check(const char *construction, struct channel channel)
{
    start_traffic(traffic, channel.send, channel.receive);
    join_workers();
    int items = ledger_close();
    report("  %-26s carried %d items", construction, items);
    return 1;
}

static void run(void)
{
    int passed = 0;
    passed += check("messages from semaphores", messages_from_semaphores(&kernel_semaphores));
    passed += check("messages from a monitor", messages_from_monitor(&toolkit_monitor));
    passed +=
        check("semaphores from a monitor", messages_from_semaphores(&semaphores_from_monitor));
    passed +=
        check("semaphores from messages", messages_from_semaphores(&semaphores_from_messages));
    passed += check("a monitor from semaphores", messages_from_monitor(&monitor_from_semaphores));
    passed += check("a monitor from messages", messages_from_monitor(&monitor_from_messages));
    held("%d constructions, and no item lost, doubled or out of order", passed);
}

static const struct setting settings[] = {
    {'p', "producers", &traffic.producers, 1, SIDE_LIMIT, "threads that send"},
    {'c', "consumers", &traffic.consumers, 1, SIDE_LIMIT, "threads that receive"},
    {'r', "rounds", &traffic.rounds, 1, 1000000, "items from each producer"},
    {0},
};

int main(int argc, char **argv)
{
    static const struct demo demo = {
        .shows = "None of the three can do more than the others: six constructions, one check.",
        .run = run,
        .settings = settings,
        .small = "-r 2",
    };
    return demo_main(&demo, argc, argv);
}
