/* Treiber's lock-free stack, and the ABA problem. */
#include "nodes.h"

static int threads = 3, rounds = 2000;
static void (*push_node)(uint32_t node);
static uint32_t (*pop_node)(void);
static atomic_bool taken[NODES + 1];
static il_handle slow_has_seen;
static _Thread_local bool slow, telling;

void has_seen(uint32_t top, uint32_t below)
{
    if (telling)
        narrate("sees node %u on top, and node %u below it", top, below);
    if (slow) {
        slow = false;
        il_semaphore_up(slow_has_seen);
        let_others_block();
    }
}

static uint32_t take(void)
{
    uint32_t node = pop_node();
    if (telling)
        narrate("pops node %u", node);
    require(!node || !swap(&taken[node], true), "node %u was popped twice: it has two owners",
            node);
    return node;
}

static void give(uint32_t node)
{
    if (!node)
        return;
    if (telling)
        narrate("pushes node %u", node);
    poke(&taken[node], false);
    push_node(node);
}

static void slow_thread(int unused)
{
    (void)unused;
    slow = telling = true;
    take();
    take();
}

/* Leaves the same node on top, with another below it. */
static void quick_thread(int unused)
{
    (void)unused;
    telling = true;
    if (!il_exploring())
        il_semaphore_down(slow_has_seen);
    uint32_t first = take();
    take();
    give(first);
}

static void juggler(int number)
{
    (void)number;
    for (int round = 0; round < rounds; round++) {
        uint32_t first = take(), second = take();
        give(first);
        give(second);
    }
}

void run_stack(void (*push)(uint32_t node), uint32_t (*pop)(void))
{
    push_node = push;
    pop_node = pop;
    slow_has_seen = must(il_semaphore_create("slow_has_seen", 0));
    for (uint32_t node = NODES; node > 0; node--)
        give(node);
    start_worker("slow", slow_thread, UNNUMBERED);
    start_worker("quick", quick_thread, UNNUMBERED);
    join_workers();

    for (uint32_t node = NODES; node > 0; node--)
        if (peek(&taken[node]))
            give(node);
    start_workers("juggler", juggler, threads);
    join_workers();
    int left = 0;
    while (take())
        left++;
    require(left == NODES, "%d nodes were lost", NODES - left);
    held("no node ever had two owners, and all %d came back", left);
}

static const struct variant variants[] = {
    {"tagged", tagged, RIGHT, "a count of changes beside the top", 0},
    {"aba", aba, WRONG, "the same top does not mean the same stack", 0},
    {0},
};

static const struct setting settings[] = {
    {'n', "threads", &threads, 1, 32, "threads in the free-for-all at the end"},
    {'r', "rounds", &rounds, 1, 100000000, "for each of them"},
    {0},
};

int main(int argc, char **argv)
{
    static const struct demo demo = {
        .shows = "Compare and swap sees that a word is the same, not that it never changed.",
        .variants = variants,
        .settings = settings,
        .small = "-n 2 -r 1",
    };
    return demo_main(&demo, argc, argv);
}
