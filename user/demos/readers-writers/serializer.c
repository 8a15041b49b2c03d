/* Each says what it waits for, and nobody counts or signals. The one queue makes it fair; with a
 * queue for each side, the order of the two would say who is preferred. */
#include <sync/serializer.h>

#include "database.h"

static struct serializer serializer;
static struct serializer_queue line;
static struct crowd readers, writers;

static bool nobody_writes(void)
{
    return crowd_is_empty(&writers);
}

static bool nobody_is_inside(void)
{
    return crowd_is_empty(&writers) && crowd_is_empty(&readers);
}

static void reader(void)
{
    serializer_enter(&serializer);
    serializer_enqueue(&line, nobody_writes);
    crowd_join(&readers, read_database);
    serializer_leave(&serializer);
}

static void writer(void)
{
    serializer_enter(&serializer);
    serializer_enqueue(&line, nobody_is_inside);
    crowd_join(&writers, write_database);
    serializer_leave(&serializer);
}

void with_serializer(void)
{
    serializer_init(&serializer, "database");
    serializer_queue_init(&line, &serializer, "line");
    crowd_init(&readers, &serializer);
    crowd_init(&writers, &serializer);
    run_database(reader, writer);
}
