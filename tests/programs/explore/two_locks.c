/* Atomicity: two halves of an update under two locks, by 99 writers. */
#include "common.h"

static pthread_mutex_t outer, inner;
static int header, body;

static void *write_both(void *unused)
{
    lock(&outer);
    header = 1;
    if (!MENDED)
        unlock(&outer);
    lock(&inner);
    body = 1;
    unlock(&inner);
    if (MENDED)
        unlock(&outer);
    return unused;
}

static void *read_both(void *unused)
{
    lock(&outer);
    int seen = header;
    unlock(&outer);
    lock(&inner);
    assert(!seen || body);
    unlock(&inner);
    return unused;
}

int main(void)
{
    start(99, write_both);
    start(1, read_both);
    join_all();
}
