#include "holdings.h"

#include "../base/hash.h"
#include "../model/state.h"

/* Objects are listed by line, so that those in a range of memory can be found. */
struct line {
    struct entry entry;
    struct object *objects;
};

struct holder {
    struct hold *holds;
    struct waiting waiting;
};
PER_ACTOR(struct holder, holder_of)

static struct table lines;
static struct pool objects, holds;

static struct object *find(uintptr_t address)
{
    address = place_of(address);
    const struct line *line = table_find(&lines, address / LINE);
    struct object *object = line ? line->objects : NULL;
    while (object && object->address != address)
        object = object->next;
    return object;
}

struct object *object_at(const void *place)
{
    static uint32_t count;
    uintptr_t address = place_of((uintptr_t)place);
    struct object *object = find(address);
    if (object)
        return object;
    struct line *line = table_get(&lines, address / LINE, sizeof *line);
    object = pool_take(&objects, sizeof *object);
    *object = (struct object){line->objects, address, .serial = ++count};
    return line->objects = object;
}

const struct object *semaphore_at(const void *address)
{
    const struct object *object = find((uintptr_t)address);
    return object && object->is_semaphore ? object : NULL;
}

const struct hold *holds_on(const void *lock)
{
    const struct object *object = find((uintptr_t)lock);
    return object ? object->holds : NULL;
}

const struct hold *holds_of(const struct actor *actor)
{
    return holder_of(actor)->holds;
}

const struct waiting *waiting_of(const struct actor *actor)
{
    return &holder_of(actor)->waiting;
}

uint32_t next_moment(void)
{
    static uint32_t moment;
    return ++moment;
}

void holdings_wait(struct wait wait)
{
    wait.object = PLACE(wait.object);
    wait.mutex = PLACE(wait.mutex);
    holder_of(self)->waiting = (struct waiting){wait, self->next.site, next_moment()};
}

static void add_hold(const struct actor *actor, const void *address, uintptr_t site, bool is_shared)
{
    struct object *lock = object_at(address);
    struct hold *hold = pool_take(&holds, sizeof *hold);
    *hold = (struct hold){.outer = holder_of(actor)->holds,
                          .beside = lock->holds,
                          .lock = lock,
                          .actor = actor,
                          .thread = actor->number,
                          .site = site,
                          .is_shared = is_shared};
    holder_of(actor)->holds = lock->holds = hold;
    hidden_state += mix(lock->address, hold->thread);
}

void holdings_take(const void *address, bool is_shared)
{
    add_hold(self, address, self->next.site, is_shared);
}

static void copy_holds(const struct actor *from, const struct actor *to, uintptr_t tag)
{
    for (const struct hold *hold = holds_of(from); hold; hold = hold->outer)
        if (is_private_place(hold->lock->address))
            add_hold(to, (const void *)(hold->lock->address - own_tag + tag), hold->site,
                     hold->is_shared);
}

/* What other threads hold stays locked in the child, with nobody to unlock it. */
void holdings_inherit(const struct actor *child, uintptr_t tag)
{
    for_each_actor (actor) {
        if (actor->process != own_process || actor == self)
            continue;
        copy_holds(actor, child, tag);
        for (struct hold *hold = holder_of(child)->holds; hold; hold = hold->outer)
            hold->thread = actor->number;
        holdings_orphan(child);
    }
    copy_holds(self, child, tag);
}

static void drop(struct hold *hold)
{
    struct hold **link = &hold->lock->holds;
    hidden_state -= mix(hold->lock->address, hold->thread);
    while (*link != hold)
        link = &(*link)->beside;
    *link = hold->beside;
    if (hold->actor) {
        link = &holder_of(hold->actor)->holds;
        while (*link != hold)
            link = &(*link)->outer;
        *link = hold->outer;
    }
    pool_give(&holds, hold);
}

bool holdings_release(const void *address, bool only_own)
{
    const struct object *lock = find((uintptr_t)address);
    struct hold *hold = lock ? lock->holds : NULL;
    while (hold && hold->actor != self && (only_own || hold->beside))
        hold = hold->beside;
    if (hold)
        drop(hold);
    return hold != NULL;
}

void holdings_orphan(const struct actor *ended)
{
    for (struct hold *hold = holder_of(ended)->holds; hold; hold = hold->outer) {
        hold->actor = NULL;
        hold->ended_at_moment = next_moment();
    }
    *holder_of(ended) = (struct holder){0};
}

void holdings_forget(uintptr_t address, size_t size, void (*gone)(uint32_t serial))
{
    address = place_of(address);
    for (uintptr_t key = address / LINE; key * LINE < address + size; key++) {
        struct line *line = table_find(&lines, key);
        if (!line)
            continue;
        for (struct object **link = &line->objects, *object; (object = *link) != NULL;) {
            if (object->address - address >= size) {
                link = &object->next;
                continue;
            }
            while (object->holds)
                drop(object->holds);
            gone(object->serial);
            *link = object->next;
            pool_give(&objects, object);
        }
        if (!line->objects)
            table_remove(&lines, line);
    }
}
