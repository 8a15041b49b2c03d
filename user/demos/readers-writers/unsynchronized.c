/* WRONG: nothing keeps a writer out while others are inside. */
#include "database.h"

static void reader(void)
{
    read_database();
}

static void writer(void)
{
    write_database();
}

void unsynchronized(void)
{
    run_database(reader, writer);
}
