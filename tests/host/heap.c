/* The timeouts' heap against a plain array. */
#include <assert.h>
#include <stdbool.h>

#include "random.h"
#include "sched/heap.h"

enum { NODES = 100 };

int main(void)
{
    static struct heap_node nodes[NODES];
    static bool is_in[NODES];
    struct heap_node *root = NULL;
    for (int round = 0; round < 200000; round++) {
        size_t index = root && pick(4) == 0 ? (size_t)(root - nodes) : pick(NODES);
        if (!is_in[index])
            nodes[index].key = pick(50);
        root = (is_in[index] ? heap_remove : heap_insert)(root, &nodes[index]);
        is_in[index] = !is_in[index];

        uint64_t least = UINT64_MAX;
        for (size_t i = 0; i < NODES; i++)
            least = is_in[i] && nodes[i].key < least ? nodes[i].key : least;
        assert(root ? is_in[root - nodes] && root->key == least : least == UINT64_MAX);
    }
    return 0;
}
