/* Systematic search, by rising number of preemptions (Musuvathi and Qadeer, PLDI 2007).
 *
 * A schedule is the usual one but for a few deviations. Each run lists the steps that it could have
 * taken instead, and each of those is a new schedule: its parent's deviations and one more. A
 * step's key is the same whenever the steps before it differ only in the order of independent ones,
 * so a key that has been reached as cheaply before is not followed again. */
#include <string.h>

#include "explorer.h"

enum { NODE_LIMIT = 1 << 18, TABLE_SIZE = 1 << 19, COST_BITS = 0xff };

struct node {
    uint64_t key;
    struct node *parent, *next; /* the latter among those of equal cost that have not run */
    struct turn deviation;
};

static struct node *nodes, *running, *waiting[EVERY_SCHEDULE];
static uint64_t *table; /* keys, each with the least cost at which it was reached in its low byte */
static unsigned node_count, key_count;
static unsigned level, lost_cost, lessons;

static void restart(void)
{
    if (key_count > 0)
        memset(table, 0, TABLE_SIZE * sizeof *table);
    memset(waiting, 0, sizeof waiting);
    nodes[0] = (struct node){0};
    waiting[0] = &nodes[0];
    node_count = 1;
    key_count = level = 0;
    lost_cost = EVERY_SCHEDULE + 1;
    lessons = run->known.lessons;
}

bool search_init(void)
{
    long address = il_memory_map(NODE_LIMIT * sizeof *nodes + TABLE_SIZE * sizeof *table, 0);
    if (address < 0)
        return false;
    nodes = (struct node *)address;
    table = (uint64_t *)&nodes[NODE_LIMIT];
    restart();
    return true;
}

static uint64_t *slot_of(uint64_t key)
{
    size_t index = (key >> 8) % TABLE_SIZE;
    while (table[index] && (table[index] ^ key) >> 8)
        index = (index + 1) % TABLE_SIZE;
    return &table[index];
}

/* False if the key has been reached before at no more than this cost. */
static bool reach(const struct choice *choice, bool remember)
{
    uint64_t *slot = slot_of(choice->key);
    if (*slot && (*slot & COST_BITS) <= choice->cost)
        return run->settings.survey == SURVEY_UNREDUCED;
    if (remember && (*slot || key_count < TABLE_SIZE / 4 * 3)) {
        key_count += !*slot;
        *slot = (choice->key & ~(uint64_t)COST_BITS) | choice->cost;
    }
    return true;
}

static void lose(unsigned cost)
{
    if (cost < lost_cost)
        lost_cost = cost;
}

/* The last quarter of the nodes is kept for the level that we are trying to finish. */
static void add(const struct choice *choice)
{
    bool fits = choice->cost < EVERY_SCHEDULE &&
                node_count < (choice->cost == level ? NODE_LIMIT : NODE_LIMIT / 4 * 3);
    if (!reach(choice, fits))
        return;
    if (!fits) {
        lose(choice->cost);
        return;
    }
    struct node *node = &nodes[node_count++];
    *node =
        (struct node){choice->key, running, waiting[choice->cost], {choice->actor, choice->step}};
    waiting[choice->cost] = node;
}

void search_digest(void)
{
    for (uint32_t i = 0; i < run->result.choice_count; i++) {
        const struct choice *choice = &run->choices[i];
        if (!choice->taken)
            add(choice);
        else if (!reach(choice, true))
            return; /* from here on, the run only repeated another */
    }
    lose(run->result.lost_cost);
}

static bool was_overtaken(const struct node *node)
{
    uint64_t entry = *slot_of(node->key);
    return entry && (entry & COST_BITS) < level && run->settings.survey != SURVEY_UNREDUCED;
}

/* Brings the next schedule that is still worth running to the front of waiting[level]. */
static bool advance(void)
{
    if (lessons != run->known.lessons)
        restart();
    for (; level < EVERY_SCHEDULE; level++) {
        while (waiting[level] && was_overtaken(waiting[level]))
            waiting[level] = waiting[level]->next;
        if (waiting[level])
            return true;
    }
    return false;
}

bool search_next(void)
{
    if (!advance())
        return false;
    running = waiting[level];
    waiting[level] = running->next;

    uint32_t depth = 0;
    for (const struct node *node = running; node->parent; node = node->parent)
        depth++;
    run->plan.lockstep = false;
    run->plan.length = depth; /* each came from a run that recorded a turn for it, so they fit */
    for (const struct node *node = running; node->parent; node = node->parent)
        run->plan.turns[--depth] = node->deviation;
    return true;
}

int search_covered(void)
{
    unsigned open = advance() ? level : EVERY_SCHEDULE + 1;
    return (int)(open < lost_cost ? open : lost_cost) - 1;
}
