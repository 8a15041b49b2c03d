/* Fill the entry first and link it afterwards, with one compare and swap (user/sync/append.c). The
 * printer can then never meet a half-made entry. */
#include <sync/append.h>

#include "spooler.h"

static struct entry {
    struct append_node node;
    int job;
} entries[JOB_LIMIT + 1];
static struct append_list queue;

static void submit(int job)
{
    entries[job].job = job;
    append(&queue, &entries[job].node);
}

static int job_at(int place)
{
    struct append_node *node = queue.first;
    while (node && place-- > 0)
        node = node->next;
    return node ? ((struct entry *)node)->job : 0;
}

void with_append(void)
{
    run_spooler(submit, job_at);
}
