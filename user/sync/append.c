#include "append.h"

#include <stddef.h>

void append(struct append_list *list, struct append_node *node)
{
    node->next = NULL;
    struct append_node *last = list->near_end;
    for (;;) {
        struct append_node *found = NULL;
        if (atomic_compare_exchange_strong(last ? &last->next : &list->first, &found, node))
            break;
        last = found; /* we lost, so somebody else won: that is what lock-free means */
    }
    list->near_end = node;
}
