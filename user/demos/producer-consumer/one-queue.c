/* WRONG: a Java object has one queue for all its waiters. With two threads on each side, `notify`
 * may wake one of the caller's own kind, who goes back to sleep and tells nobody. In the end all
 * four sleep. It needs `notifyAll`. */
#include <sync/java.h>

#include "buffer.h"

static struct java_object object;
static int count;

static void put(int item)
{
    java_enter(&object);
    while (count == slots)
        java_wait(&object);
    insert_item(item);
    count++;
    java_notify(&object);
    java_leave(&object);
}

static int take(void)
{
    java_enter(&object);
    while (count == 0)
        java_wait(&object);
    int item = remove_item();
    count--;
    java_notify(&object);
    java_leave(&object);
    return item;
}

void with_one_queue(void)
{
    java_init(&object, "buffer");
    run_buffer(put, take);
}
