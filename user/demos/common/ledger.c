#include "ledger.h"

#include <stdlib.h>

#include "demo.h"

static struct traffic traffic;
static int total;
static atomic_bool *arrived;
static int *expected; /* for each consumer and producer, the lowest item that may come next */

void ledger_open(struct traffic planned)
{
    traffic = planned;
    total = traffic.producers * traffic.rounds;
    arrived = calloc(total, sizeof *arrived);
    expected = calloc((size_t)traffic.consumers * traffic.producers, sizeof *expected);
    must(arrived && expected ? IL_OK : IL_NO_MEMORY);
}

void ledger_record(int consumer, int item)
{
    require(item >= 0 && item < total, "%s got item %d, which nobody made", self->name, item);
    require(!swap(&arrived[item], true), "item %d arrived twice", item);
    int *lowest = &expected[consumer * traffic.producers + item / traffic.rounds];
    require(item >= *lowest, "item %d overtook item %d of the same producer", *lowest - 1, item);
    *lowest = item + 1;
}

int ledger_close(void)
{
    for (int item = 0; item < total; item++)
        require(peek(&arrived[item]), "item %d was lost", item);
    free(arrived);
    free(expected);
    return total;
}

static void (*put_item)(int item);
static int (*take_item)(void);

static void producer(int number)
{
    for (int round = 0; round < traffic.rounds; round++) {
        wait_begins();
        put_item(number * traffic.rounds + round);
        wait_ends();
        dawdle();
    }
}

static void consumer(int number)
{
    for (int share = number; share < total; share += traffic.consumers) {
        wait_begins();
        int item = take_item();
        wait_ends();
        ledger_record(number, item);
        dawdle();
    }
}

void start_traffic(struct traffic planned, void (*put)(int item), int (*take)(void))
{
    ledger_open(planned);
    put_item = put;
    take_item = take;
    start_workers("producer", producer, traffic.producers);
    start_workers("consumer", consumer, traffic.consumers);
}
