/* A treap: a search tree by address, and a heap by a hash of it, which keeps it shallow. */
#include "regions.h"

#include "../base/arena.h"
#include "../base/hash.h"

static struct region *root PER_PROCESS, *latest PER_PROCESS;
static struct pool pool OWN_POOL;
static uintptr_t lowest PER_PROCESS = UINTPTR_MAX;

static bool is_above(const struct region *a, const struct region *b)
{
    return mix(a->from, 0) > mix(b->from, 0);
}

static bool contains(const struct region *region, uintptr_t address)
{
    return address - region->from < region->to - region->from;
}

struct region *region_at(uintptr_t address)
{
    if (address < lowest)
        return NULL;
    if (latest && contains(latest, address))
        return latest;
    struct region *region = root;
    while (region && !contains(region, address))
        region = address < region->from ? region->left : region->right;
    return region ? latest = region : NULL;
}

static void visit_tree(const struct region *region, void (*visit)(const struct region *, void *),
                       void *context)
{
    for (; region; region = region->right) {
        visit_tree(region->left, visit, context);
        visit(region, context);
    }
}

void regions_visit(void (*visit)(const struct region *, void *), void *context)
{
    visit_tree(root, visit, context);
}

static struct region **link_towards(struct region **link, const struct region *region)
{
    return region->from < (*link)->from ? &(*link)->left : &(*link)->right;
}

struct region *region_add(struct region wanted)
{
    if (region_at(wanted.from))
        return NULL;
    struct region *region = pool_take(&pool, sizeof *region), **link = &root;
    *region = wanted;
    while (*link && is_above(*link, region))
        link = link_towards(link, region);

    /* What hung there is split into those before it and those after. */
    struct region **before = &region->left, **after = &region->right;
    for (struct region *rest = *link; rest;) {
        if (rest->from < region->from) {
            *before = rest;
            rest = *(before = &rest->right);
        } else {
            *after = rest;
            rest = *(after = &rest->left);
        }
    }
    *before = *after = NULL;
    lowest = region->from < lowest ? region->from : lowest;
    return *link = region;
}

void region_remove(struct region *region)
{
    struct region **link = &root, *before = region->left, *after = region->right;
    while (*link && *link != region)
        link = link_towards(link, region);
    while (before && after) {
        if (is_above(before, after)) {
            *link = before;
            before = *(link = &before->right);
        } else {
            *link = after;
            after = *(link = &after->left);
        }
    }
    *link = before ? before : after;
    latest = NULL;
    pool_give(&pool, region);
}

static void find_foreign_stack(const struct region *region, void *found)
{
    if (region->is_stack && !region->has_ended && region->owner != self)
        *(const struct region **)found = region;
}

void regions_forget_other_stacks(void)
{
    for (struct region *found;; region_remove(found)) {
        found = NULL;
        regions_visit(find_foreign_stack, &found);
        if (!found)
            return;
    }
}

struct region *heap_block(const void *memory)
{
    checker_lock();
    struct region *region = region_at((uintptr_t)memory);
    bool is_block = region && !region->is_stack && region->start == (uintptr_t)memory;
    checker_unlock();
    return is_block ? region : NULL;
}
