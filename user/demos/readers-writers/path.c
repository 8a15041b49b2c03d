/* One at a time: a write, or a burst of reads. The semaphores that follow from this line are those
 * of readers-first.c, so it can starve a writer too: try --greedy. */
#include <sync/path.h>

#include "database.h"

static struct path path;
static struct path_part *reading, *writing;

static void reader(void)
{
    path_begin(reading);
    read_database();
    path_end(reading);
}

static void writer(void)
{
    path_begin(writing);
    write_database();
    path_end(writing);
}

void with_path(void)
{
    const char *mistake = path_init(&path, "1:([read], write)");
    require(!mistake, "%s", mistake);
    reading = path_operation(&path, "read");
    writing = path_operation(&path, "write");
    run_database(reader, writer);
}
