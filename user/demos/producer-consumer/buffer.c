#include "buffer.h"

int slots = 3;
struct traffic traffic = {.producers = 2, .consumers = 2, .rounds = 4};

static int buffer[SLOT_LIMIT];
static int in, out;

/* The check's own picture of the buffer: each slot's item plus one, or 0 while it is free. */
static atomic_int shadow[SLOT_LIMIT];
static atomic_int filled, most_filled;

static void check_insertion(int slot, int item)
{
    int old = swap(&shadow[slot], item + 1) - 1;
    keep_greatest(&most_filled, tally(&filled, 1) + 1);
    narrate("puts item %d into slot %d", item, slot);
    require(old < 0, "item %d overwrote item %d in slot %d", item, old, slot);
}

static void check_removal(int slot)
{
    int item = swap(&shadow[slot], 0) - 1;
    require(item >= 0, "%s took from slot %d, which was empty", self->name, slot);
    tally(&filled, -1);
    narrate("takes item %d from slot %d", item, slot);
}

void insert_item(int item)
{
    int slot = in;
    let_others_step();
    check_insertion(slot, item);
    buffer[slot] = item;
    in = (slot + 1) % slots;
}

int remove_item(void)
{
    int slot = out;
    let_others_step();
    check_removal(slot);
    out = (slot + 1) % slots;
    return buffer[slot];
}

void run_buffer(void (*put)(int item), int (*take)(void))
{
    start_traffic(traffic, put, take);
    join_workers();
    conclude();
}

void conclude(void)
{
    int items = ledger_close();
    summarize_workers("items");
    if (peek(&most_filled))
        report("  greatest concurrency: %d of %d slots in use", peek(&most_filled), slots);
    held("%d items, none lost, doubled or out of order", items);
}

void draw_buffer(void)
{
    printf("The buffer: %d of %d slots in use\n", peek(&filled), slots);
    for (int slot = 0; slot < slots; slot++) {
        int item = peek(&shadow[slot]) - 1;
        fputs(slot % 8 ? "" : "\n ", stdout);
        if (item < 0)
            fputs("[       ]", stdout);
        else
            printf("[\033[7m%7d\033[m]", item % 10000000);
    }
    putchar('\n');
}
