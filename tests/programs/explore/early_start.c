/* Order: the thread is started before what it needs exists. */
#include "common.h"

static int *_Atomic table;

static void *use(void *unused)
{
    *table = 1;
    return unused;
}

int main(void)
{
    static int storage;
    if (MENDED)
        table = &storage;
    start(1, use);
    table = &storage;
    join_all();
}
