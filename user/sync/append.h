/* A list that any thread may append to, or walk, without a lock. Nothing is ever removed, which is
 * why it needs no tag. All zeroes is an empty list. */
#pragma once

#include <stdatomic.h>

struct append_node {
    struct append_node *_Atomic next;
};

struct append_list {
    struct append_node *_Atomic first;
    struct append_node *_Atomic near_end; /* only a shortcut: any node of the list would do */
};

void append(struct append_list *list, struct append_node *node);
