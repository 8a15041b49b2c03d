/* Atomicity: one thread of eight guards the data with a lock of its own. */
#include "common.h"

static pthread_mutex_t right, wrong;
static int data;

static void *verify(void *unused)
{
    lock(MENDED ? &right : &wrong);
    int before = data++;
    assert(data == before + 1);
    unlock(MENDED ? &right : &wrong);
    return unused;
}

static void *update(void *unused)
{
    lock(&right);
    data++;
    unlock(&right);
    return unused;
}

int main(void)
{
    start(1, verify);
    start(7, update);
    join_all();
}
