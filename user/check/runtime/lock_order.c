#include "lock_order.h"

#include "arena.h"
#include "notes.h"

struct lock {
    uintptr_t address;
    struct edge *edges;
    uint32_t visit;
};

/* Some thread took `to` while it held the lock that this edge leaves. */
struct edge {
    struct edge *next;
    struct lock *to;
    struct lock *outermost; /* held every time, first of all; or NULL */
    uintptr_t from_site, to_site;
    uint32_t thread;
};

struct held {
    struct held *outer;
    struct lock *lock;
    uintptr_t site;
};

struct slot {
    struct entry entry;
    struct lock *lock;
};

static struct table slots;
static struct held *unused;
static uint32_t visit;

static void tell_edge(const struct lock *from, const struct edge *edge)
{
    describe(from->address);
    describe(edge->to->address);
    tell("edge thread=%u from=%lu from_site=%lu to=%lu to_site=%lu", edge->thread, from->address,
         edge->from_site, edge->to->address, edge->to_site);
}

/* Looks for a way back, and tells its edges last to first. Two edges that were both made under one
 * outer lock exclude each other, so they are no part of a deadlock. */
static bool leads_to(struct lock *from, const struct lock *goal, const struct lock *outermost)
{
    if (from == goal)
        return true;
    if (from->visit == visit)
        return false;
    from->visit = visit;
    for (const struct edge *edge = from->edges; edge; edge = edge->next) {
        if ((!outermost || edge->outermost != outermost) && leads_to(edge->to, goal, outermost)) {
            tell_edge(from, edge);
            return true;
        }
    }
    return false;
}

static void add_edge(const struct held *held, struct lock *to, uintptr_t site,
                     struct lock *outermost)
{
    struct edge *edge = held->lock->edges;
    while (edge && edge->to != to)
        edge = edge->next;
    if (edge && (!edge->outermost || edge->outermost == outermost))
        return;
    if (edge) {
        *edge = (struct edge){edge->next, to, NULL, held->site, site, self->number};
    } else {
        edge = arena_allocate(sizeof *edge);
        *edge = (struct edge){held->lock->edges, to, outermost, held->site, site, self->number};
        held->lock->edges = edge;
    }
    visit++;
    if (leads_to(to, held->lock, edge->outermost)) {
        tell_edge(held->lock, edge);
        tell("cycle");
    }
}

void lock_order_taken(uintptr_t address, uintptr_t site, bool could_wait)
{
    if (run->settings.mode != MODE_OBSERVE)
        return;
    checker_lock();
    struct slot *slot = table_get(&slots, address, sizeof *slot);
    if (!slot->lock) {
        slot->lock = arena_allocate(sizeof *slot->lock);
        slot->lock->address = address;
    }
    struct lock *outermost = NULL;
    for (const struct held *held = self->held; held; held = held->outer) {
        outermost = held->lock;
        could_wait &= held->lock != slot->lock; /* it is recursive, and ours already */
    }
    for (const struct held *held = self->held; held && could_wait; held = held->outer)
        add_edge(held, slot->lock, site, held->lock == outermost ? NULL : outermost);

    struct held *held = unused ? unused : arena_allocate(sizeof *held);
    unused = held->outer;
    *held = (struct held){self->held, slot->lock, site};
    self->held = held;
    checker_unlock();
}

static bool drop(struct actor *actor, uintptr_t address)
{
    struct held **link = &actor->held;
    while (*link && (*link)->lock->address != address)
        link = &(*link)->outer;
    struct held *held = *link;
    if (held) {
        *link = held->outer;
        held->outer = unused;
        unused = held;
    }
    return held != NULL;
}

void lock_order_released(uintptr_t address)
{
    if (run->settings.mode != MODE_OBSERVE)
        return;
    checker_lock();
    bool dropped = drop(self, address);
    for (uint32_t i = 0; i < actor_count && !dropped; i++) /* a default mutex lets anyone unlock */
        dropped = drop(actors[i], address);
    checker_unlock();
}

void lock_order_forget(uintptr_t address)
{
    checker_lock();
    struct slot *slot = table_find(&slots, address);
    if (slot)
        slot->lock = NULL;
    checker_unlock();
}
