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
    const struct line *line = table_find(&lines, address / LINE);
    struct object *object = line ? line->objects : NULL;
    while (object && object->address != address)
        object = object->next;
    return object;
}

struct object *object_at(const void *place)
{
    static uint32_t count;
    uintptr_t address = (uintptr_t)place;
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
    holder_of(self)->waiting = (struct waiting){wait, self->next.site, next_moment()};
}

void holdings_take(const void *address, bool is_shared)
{
    struct object *lock = object_at(address);
    struct hold *hold = pool_take(&holds, sizeof *hold);
    *hold = (struct hold){.outer = holder_of(self)->holds,
                          .beside = lock->holds,
                          .lock = lock,
                          .actor = self,
                          .thread = self->number,
                          .site = self->next.site,
                          .is_shared = is_shared};
    holder_of(self)->holds = lock->holds = hold;
    hidden_state += mix(lock->address, hold->thread);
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

void holdings_orphan(void)
{
    for (struct hold *hold = holder_of(self)->holds; hold; hold = hold->outer) {
        hold->actor = NULL;
        hold->ended_at_moment = next_moment();
    }
    *holder_of(self) = (struct holder){0};
}

void holdings_forget(uintptr_t address, size_t size, void (*gone)(uint32_t serial))
{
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
