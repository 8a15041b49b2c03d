/* Small transactions join into larger ones, and nothing shows until the outermost commits. */
#include "nesting.h"
#include "queue.h"

enum { ITEMS = 3 };

static struct queue left, right;
static atomic_int attempts, moves;

/* With locks this would need both queues' insides, and an order for their locks. */
static void move(struct queue *from, struct queue *to)
{
    long item = queue_remove(from);
    let_others_step(); /* the item is in neither queue now, and nobody can tell */
    queue_add(to, item);
}

static void move_right(void *unused)
{
    (void)unused;
    move(&left, &right);
}

static void move_left(void *unused)
{
    (void)unused;
    move(&right, &left);
}

static void move_either_way(void *unused)
{
    tally(&attempts, 1);
    stm_or_else(move_right, move_left, unused);
}

static void count_items(void *count)
{
    *(long *)count = queue_length(&left) + queue_length(&right);
    require(*(long *)count == ITEMS, "a transaction saw %ld of %d items", *(long *)count, ITEMS);
}

static void mover(int number)
{
    (void)number;
    for (int round = 0; round < rounds; round++) {
        long count;
        stm_atomically(move_either_way, NULL);
        tally(&moves, 1);
        stm_atomically(count_items, &count);
    }
}

static void add_left(void *item)
{
    queue_add(&left, (long)item);
}

static void add_and_abort(void *item)
{
    queue_add(&right, (long)item);
    stm_abort();
}

static void outer(void *unused)
{
    (void)unused;
    stm_atomically(add_left, (void *)2);
    stm_atomically(add_and_abort, (void *)100);
    stm_atomically(add_left, (void *)4);
}

static void waiting_mover(int unused)
{
    (void)unused;
    narrate("retry: finds the left queue empty, and sleeps");
    stm_atomically(move_right, NULL);
    narrate("retry: has moved the item that came");
}

static void take_all(void *sum)
{
    long total = 0;
    while (queue_length(&left) > 0)
        total += queue_remove(&left);
    while (queue_length(&right) > 0)
        total += queue_remove(&right);
    *(long *)sum = total;
}

void nest_closed(void)
{
    require(!stm_atomically(add_and_abort, (void *)100) && right.added == 0,
            "an abort left a trace");
    narrate("abort: the item that it added is not there");

    start_worker("mover", waiting_mover, UNNUMBERED);
    let_others_block();
    stm_atomically(add_left, (void *)1);
    join_workers();

    stm_atomically(outer, NULL);
    require(left.added == 3 && right.added == 1, "an inner abort undid too much or too little");
    narrate("nesting: an inner abort undid its own write only");

    start_workers("mover", mover, movers);
    join_workers();
    narrate("or-else: %d moves, either way, took %d attempts", peek(&moves), peek(&attempts));

    long sum;
    stm_atomically(take_all, &sum);
    require(sum == 1 + 2 + 4, "an item was lost or doubled");
    held("through %d moves, every transaction saw all %d items", peek(&moves), ITEMS);
}
