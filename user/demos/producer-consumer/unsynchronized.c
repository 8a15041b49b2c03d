/* WRONG: each side waits for its condition, but nothing keeps a second thread out. Two producers
 * read the same index and fill the same slot. That `count` is atomic does not help. */
#include "buffer.h"

static atomic_int count;

static void put(int item)
{
    while (count == slots)
        il_pause();
    insert_item(item);
    count++;
}

static int take(void)
{
    while (count == 0)
        il_pause();
    int item = remove_item();
    count--;
    return item;
}

void unsynchronized(void)
{
    start_traffic(traffic, put, take);
    join_spinning_workers();
    conclude();
}
