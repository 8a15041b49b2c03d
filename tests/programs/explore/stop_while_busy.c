/* Order, depth 2: a request checks the flag before it counts itself in. */
#include "common.h"

static atomic_int users = 1, stopping, stopped;

static void leave(void)
{
    if (--users == 0)
        stopped = true;
}

static bool enter(void)
{
    if (!MENDED)
        return !stopping && ++users;
    int seen = users;
    while (seen > 0 && !atomic_compare_exchange_weak(&users, &seen, seen + 1))
        continue;
    return seen > 0;
}

static void *stop(void *unused)
{
    stopping = true;
    leave();
    return unused;
}

int main(void)
{
    start(1, stop);
    if (enter()) {
        assert(!stopped);
        leave();
    }
    join_all();
}
