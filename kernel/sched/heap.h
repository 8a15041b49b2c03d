/* A pairing heap: the smallest key at the root, insertion in constant time, nothing allocated. */
#pragma once

#include <stdint.h>

struct heap_node {
    uint64_t key;
    struct heap_node *child, *sibling;
    struct heap_node *before; /* the node whose child or sibling this is */
};

/* Both give the new root. An empty heap's root is NULL. */
struct heap_node *heap_insert(struct heap_node *root, struct heap_node *node);
struct heap_node *heap_remove(struct heap_node *root, struct heap_node *node);
