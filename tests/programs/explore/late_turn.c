/* Order: only the last of 50 alike threads can fail, and only just after the 20th has run. */
#include "common.h"

static atomic_int finished;

static void *work(void *id)
{
    int before = finished++;
    assert(MENDED || (long)id != 49 || before != 20);
    return NULL;
}

int main(void)
{
    start(50, work);
    join_all();
}
