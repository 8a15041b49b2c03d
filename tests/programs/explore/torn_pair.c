/* Atomicity: one reader must come between the two stores of the first of 99 writers. */
#include "common.h"

static atomic_int first, second;

static void *publish(void *unused)
{
    *(MENDED ? &second : &first) = 1;
    *(MENDED ? &first : &second) = 1;
    return unused;
}

static void *inspect(void *unused)
{
    if (first)
        assert(second);
    return unused;
}

int main(void)
{
    start(99, publish);
    start(1, inspect);
    join_all();
}
