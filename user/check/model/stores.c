#include "stores.h"

#include "../base/table.h"
#include "choose.h"
#include "history.h"
#include "progress.h"
#include "schedule.h"
#include "story.h"

/* A loop would otherwise read one old value for ever, which C11 says should not be. */
enum { MOST_STORES = 32, MOST_OLD_READS = 2 };

struct witness {
    struct witness *next;
    uint32_t slot, time; /* when the thread first wrote or read the store */
    uintptr_t site;      /* where it has last read it while there was a later one; and how often */
    uint32_t old_reads;
};

struct stored {
    struct stored *earlier, *later;
    value value;
    uintptr_t site; /* 0 for the first */
    uint32_t thread;
    bool is_update; /* it has read `earlier`, so nothing may come between them */
    bool is_seq_cst, was_read_seq_cst;
    struct witness *witnesses;
    struct clock released;
};

struct variable {
    struct entry entry;
    struct stored *first, *last;
    uint32_t count, orders; /* the latter has a bit for each that was used */
};

static struct table variables;

/* Seq_cst operations take effect in the order in which the run makes them. This is what the fences
 * among them have seen so far. */
static struct clock fenced;
static char fence_order;

static bool is_seen(const struct stored *store, const struct clock *clock)
{
    for (const struct witness *witness = store->witnesses; witness; witness = witness->next)
        if (witness->time <= clock_view(clock, witness->slot))
            return true;
    return false;
}

static struct witness *own_witness(struct stored *store, bool adds)
{
    struct witness *witness = store->witnesses;
    while (witness && witness->slot != self->slot)
        witness = witness->next;
    if (witness || !adds)
        return witness;
    witness = arena_allocate(sizeof *witness);
    *witness = (struct witness){store->witnesses, self->slot,
                                .time = clock_view(clock_of(self), self->slot)};
    return store->witnesses = witness;
}

static struct stored *insert(struct variable *variable, struct stored *earlier, value stored)
{
    struct stored *store = arena_allocate(sizeof *store);
    *store = (struct stored){earlier, earlier ? earlier->later : NULL, .value = stored};
    *(earlier ? &earlier->later : &variable->first) = store;
    *(store->later ? &store->later->earlier : &variable->last) = store;
    variable->count++;
    return store;
}

static void forget_first(struct variable *variable, uintptr_t site)
{
    variable->first = variable->first->later;
    variable->first->earlier = NULL;
    variable->count--;
    for_each_actor (actor)
        if (actor->state != ENDED && !is_seen(variable->first, clock_of(actor)))
            assume(ASSUMES_many_stores, site);
}

/* A plain write comes after all earlier stores, or else it is a race. */
static struct variable *variable_for(const struct atomic *atomic)
{
    struct variable *variable = table_get(&variables, atomic->address, sizeof *variable);
    value there = memory_load(atomic->address, atomic->size);
    if (!variable->last || variable->last->value != there) {
        variable->count = 0;
        insert(variable, NULL, there);
    }
    return variable;
}

static bool is_out_of_reach_before(const struct stored *store, const struct atomic *atomic)
{
    if (is_seen(store, clock_of(self)) || !store->earlier)
        return true;
    return atomic->order == __ATOMIC_SEQ_CST &&
           (store->is_seq_cst || is_seen(store, &fenced) ||
            (store->was_read_seq_cst && atomic->operation != LOAD));
}

static bool would_write(const struct atomic *atomic, value read)
{
    return atomic->operation == COMPARE ? read == atomic->expected : atomic->operation != LOAD;
}

static bool may_follow(struct stored *store, const struct atomic *atomic)
{
    if (would_write(atomic, store->value))
        return !store->later->is_update;
    const struct witness *witness = own_witness(store, false);
    return !witness || witness->site != atomic->site || witness->old_reads < MOST_OLD_READS;
}

/* The store that the operation reads, or comes right after. */
static struct stored *choose_store(const struct variable *variable, const struct atomic *atomic)
{
    struct stored *options[MOST_STORES + 1] = {variable->last};
    uint32_t count = 1;
    for (struct stored *store = variable->last; !is_out_of_reach_before(store, atomic);) {
        store = store->earlier;
        if (may_follow(store, atomic))
            options[count++] = store;
    }
    enum liberty liberty = atomic->operation == STORE ? LIBERTY_earlier_store : LIBERTY_older_store;
    struct stored *chosen = options[choose_way(liberty, count)];
    if (chosen != variable->last)
        story_older_store(atomic->address, atomic->size, chosen->value, chosen->thread,
                          chosen->site);
    return chosen;
}

static void note_read(struct stored *store, const struct atomic *atomic)
{
    struct witness *witness = own_witness(store, true);
    store->was_read_seq_cst |= atomic->order == __ATOMIC_SEQ_CST;
    if (!store->later)
        return;
    witness->old_reads = witness->site == atomic->site ? witness->old_reads + 1 : 1;
    witness->site = atomic->site;
    progress_of_its_own();
    story_remark("an older store");
}

static struct stored *write_after(struct variable *variable, struct stored *earlier,
                                  const struct atomic *atomic)
{
    value mask = ~(value)0 >> (128 - 8 * atomic->size), there = variable->last->value;
    struct stored *store = insert(variable, earlier, atomic_result(atomic, earlier->value) & mask);
    store->site = atomic->site;
    store->thread = self->number;
    store->is_update = atomic->operation != STORE;
    store->is_seq_cst = atomic->order == __ATOMIC_SEQ_CST;
    own_witness(store, true);
    if (store->is_update)
        clock_join(&store->released, &earlier->released);
    memory_replace(atomic->address, atomic->size, there, variable->last->value);
    if (variable->count > MOST_STORES)
        forget_first(variable, atomic->site);
    return store;
}

/* RC11 lets seq_cst operations take effect in an order against the run's, where weaker ones on the
 * same variable come between them. We do not, so the verdict has to say so. */
static void note_order(struct variable *variable, const struct atomic *atomic)
{
    variable->orders |= is_alone() ? 0 : atomic->order == __ATOMIC_SEQ_CST ? 1 : 2;
    if (variable->orders == 3)
        assume(ASSUMES_mixed_orders, atomic->site);
    if (atomic->order == __ATOMIC_SEQ_CST && known->points & IF_FENCED)
        history_add(self, (uintptr_t)&fence_order, 1, true);
}

value stores_perform(const struct atomic *atomic, bool *wrote, const struct clock **acquired,
                     struct clock **released)
{
    struct variable *variable = variable_for(atomic);
    note_order(variable, atomic);
    struct stored *store = choose_store(variable, atomic);
    *acquired = &store->released;
    *wrote = atomic_writes(atomic, store->value);
    if (atomic->operation != STORE)
        note_read(store, atomic);
    if (*wrote)
        *released = &write_after(variable, store, atomic)->released;
    return store->value;
}

/* The fence comes after every seq_cst store so far, so its thread has now seen them. */
void stores_fence(void)
{
    history_add(self, (uintptr_t)&fence_order, 1, false);
    for (size_t i = 0; i < variables.size; i++) {
        for (const struct entry *entry = variables.buckets[i]; entry; entry = entry->next) {
            struct stored *store = ((const struct variable *)entry)->last;
            while (store && !store->is_seq_cst)
                store = store->earlier;
            if (store)
                own_witness(store, true);
        }
    }
    clock_join_views(clock_of(self), &fenced);
    clock_join_views(&fenced, clock_of(self));
}
