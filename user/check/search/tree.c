/* The explorer's side of the systematic search: the tree of schedules. */
#include <string.h>

#include "subject.h"

enum { NODE_LIMIT = 1 << 18, TABLE_SIZE = 1 << 19, COST_BITS = 0xff };

struct node {
    uint64_t key;
    struct node *parent, *next; /* the latter among those of equal cost that have not run */
    struct deviation deviation;
};

static struct {
    struct node *running, *waiting[EVERY_SCHEDULE];
    unsigned node_count, key_count;
    unsigned level, lost_cost, lessons;
    bool is_reduced;
    uint64_t table[TABLE_SIZE]; /* keys, each with the least cost that reached it in its low byte */
    struct node nodes[NODE_LIMIT];
} * tree;

void tree_restart(void)
{
    if (tree->key_count > 0)
        memset(tree->table, 0, sizeof tree->table);
    memset(tree->waiting, 0, sizeof tree->waiting);
    tree->nodes[0] = (struct node){0};
    tree->waiting[0] = &tree->nodes[0];
    tree->node_count = 1;
    tree->key_count = tree->level = 0;
    tree->lost_cost = EVERY_SCHEDULE + 1;
    tree->lessons = known->lessons;
}

void tree_attach(void)
{
    tree = subject_share(sizeof *tree);
}

void tree_init(bool reduces)
{
    tree->is_reduced = reduces;
    tree_restart();
}

static uint64_t *slot_of(uint64_t key)
{
    size_t index = (key >> 8) % TABLE_SIZE;
    while (tree->table[index] && (tree->table[index] ^ key) >> 8)
        index = (index + 1) % TABLE_SIZE;
    return &tree->table[index];
}

/* False if the key has been reached before at no more than this cost. */
static bool reach(const struct branch *branch, bool remember)
{
    if (!tree->is_reduced)
        return true;
    uint64_t *slot = slot_of(branch->key);
    if (*slot && (*slot & COST_BITS) <= branch->cost)
        return false;
    if (remember && (*slot || tree->key_count < TABLE_SIZE / 4 * 3)) {
        tree->key_count += !*slot;
        *slot = (branch->key & ~(uint64_t)COST_BITS) | branch->cost;
    }
    return true;
}

bool tree_has_reached(const struct branch *branch)
{
    return tree && !reach(branch, false);
}

static void lose(unsigned cost)
{
    if (cost < tree->lost_cost)
        tree->lost_cost = cost;
}

/* The last quarter of the nodes is kept for the level that we are trying to finish. */
static void add(const struct branch *branch)
{
    bool fits = branch->cost < EVERY_SCHEDULE &&
                tree->node_count < (branch->cost == tree->level ? NODE_LIMIT : NODE_LIMIT / 4 * 3);
    if (!reach(branch, fits))
        return;
    if (!fits) {
        lose(branch->cost);
        return;
    }
    struct node *node = &tree->nodes[tree->node_count++];
    *node = (struct node){
        branch->key, tree->running, tree->waiting[branch->cost], {branch->nth, branch->option}};
    tree->waiting[branch->cost] = node;
}

void tree_digest(void)
{
    const struct trail *trail = &shared->trail;
    for (const struct branch *branch = trail->branches;
         branch < trail->branches + trail->branch_count; branch++) {
        if (branch->option > 0)
            add(branch);
        else if (!reach(branch, true))
            return; /* from here on, the run only repeated another */
    }
    lose(outcome->had_last_word && outcome->verdict != CUT ? tree->level : trail->lost_cost);
}

static bool was_overtaken(const struct node *node)
{
    uint64_t entry = *slot_of(node->key);
    return entry && (entry & COST_BITS) < tree->level;
}

/* Brings the next schedule that is still worth running to the front of waiting[level]. */
static bool advance(void)
{
    if (tree->lessons != known->lessons)
        tree_restart();
    for (; tree->level < EVERY_SCHEDULE; tree->level++) {
        while (tree->waiting[tree->level] && was_overtaken(tree->waiting[tree->level]))
            tree->waiting[tree->level] = tree->waiting[tree->level]->next;
        if (tree->waiting[tree->level])
            return true;
    }
    return false;
}

bool tree_next(void)
{
    if (!advance())
        return false;
    tree->running = tree->waiting[tree->level];
    tree->waiting[tree->level] = tree->running->next;

    struct trail *trail = &shared->trail;
    uint32_t depth = 0;
    for (const struct node *node = tree->running; node->parent; node = node->parent)
        depth++;
    trail->deviation_count = depth; /* each made a turn or a pick in some run, so they fit */
    trail->lost_cost = EVERY_SCHEDULE + 1;
    for (const struct node *node = tree->running; node->parent; node = node->parent)
        trail->deviations[--depth] = node->deviation;
    return true;
}

int tree_covered(void)
{
    unsigned open = advance() ? tree->level : EVERY_SCHEDULE + 1;
    return (int)(open < tree->lost_cost ? open : tree->lost_cost) - 1;
}
