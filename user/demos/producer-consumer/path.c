/* The whole solution is one line: a take follows each put, each side goes one at a time, and only
 * so many pairs are under way. The semicolon becomes Dijkstra's `full`, and the number his `empty`.
 */
#include <sync/path.h>

#include "buffer.h"

static struct path path;
static struct path_part *putting, *taking;

static void put(int item)
{
    path_begin(putting);
    insert_item(item);
    path_end(putting);
}

static int take(void)
{
    path_begin(taking);
    int item = remove_item();
    path_end(taking);
    return item;
}

void with_path(void)
{
    char text[40];
    snprintf(text, sizeof text, "%d:(1:(put); 1:(take))", slots);
    const char *mistake = path_init(&path, text);
    require(!mistake, "%s", mistake);
    putting = path_operation(&path, "put");
    taking = path_operation(&path, "take");
    run_buffer(put, take);
}
