/* Order: a sleep is no promise that the other thread has run. */
#include "common.h"

static atomic_int answer;

static void *compute(void *unused)
{
    answer = 42;
    return unused;
}

int main(void)
{
    start(1, compute);
    sleep(1);
    if (MENDED)
        join_all();
    assert(answer == 42);
}
