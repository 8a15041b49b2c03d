#include "shadow.h"

#include "arena.h"
#include "buffer.h"
#include "notes.h"
#include "progress.h"
#include "schedule.h"

struct access {
    struct access *next;
    uintptr_t site;
    uint32_t time;
    uint16_t actor;
    uint8_t bytes, kind; /* a bit for each byte */
};

struct cell {
    struct entry entry;
    struct access *accesses;
    bool is_shared;
};

static struct table cells, pages; /* the latter: those that have any cell */
static struct access *unused;

static void mark(uintptr_t site, uint8_t flags)
{
    if (flags & SITE_CONTESTED & ~*site_flags(site))
        run->known.lessons++;
    *site_flags(site) |= flags;
}

static void report(enum verdict verdict, uintptr_t address, const struct access *old,
                   const struct access *new)
{
    static struct table reported;
    uintptr_t pair = old->site * new->site + old->site + new->site;
    if (run->live && !table_find(&reported, pair)) {
        table_get(&reported, pair, sizeof(struct entry));
        note_flush();
        describe(address);
        tell("race object=%lu first=%u first_kind=%u first_site=%lu second=%u second_kind=%u "
             "second_site=%lu",
             address, actors[old->actor]->number, old->kind, old->site, self->number, new->kind,
             new->site);
    }
    if (scheduled)
        conclude(verdict);
}

/* Two accesses conflict if they overlap and one writes. Unordered, they are contested: their order
 * matters. If either is not atomic, that is a race. */
static void compare(uintptr_t address, const struct access *old, const struct access *new,
                    bool is_ordered, const struct clock *acquired)
{
    if (!(old->bytes & new->bytes) || !((old->kind | new->kind) & WRITES))
        return;
    uint8_t flags = is_ordered ? SITE_SHARED : SITE_SHARED | SITE_CONTESTED;
    mark(old->site, flags);
    mark(new->site, flags);
    if (!is_ordered && !(old->kind & new->kind &ATOMIC) && run->settings.find_races &&
        !(acquired && old->time <= clock_get(acquired, old->actor)))
        report(RACE, address + __builtin_ctz(old->bytes & new->bytes), old, new);
}

/* Whatever would race with the old access would then race with the new one. */
static bool covers(const struct access *new, const struct access *old)
{
    return !(old->bytes & ~new->bytes) && !(old->kind & ~new->kind &WRITES) &&
           !(new->kind & ~old->kind &ATOMIC);
}

static void update(struct cell *cell, const struct access *new, const struct clock *acquired)
{
    uintptr_t address = cell->entry.key * 8;
    for (struct access **link = &cell->accesses, *old; (old = *link) != NULL;) {
        bool is_ordered = old->time <= clock_get(&self->clock, old->actor);
        if (old->kind & FREES)
            report(FREED, address + __builtin_ctz(new->bytes), old, new);
        else if (old->actor != new->actor)
            compare(address, old, new, is_ordered, acquired);
        cell->is_shared |= old->actor != new->actor;

        bool adds_nothing = !run->settings.find_races && old->site == new->site &&new->kind &WRITES;
        if ((is_ordered || adds_nothing) && covers(new, old)) {
            *link = old->next;
            old->next = unused;
            unused = old;
        } else {
            link = &old->next;
        }
    }

    struct access *record = unused ? unused : arena_allocate(sizeof *record);
    unused = record->next;
    *record = *new;
    record->next = cell->accesses;
    cell->accesses = record;
}

static struct cell *add_cell(uintptr_t address)
{
    if (arena_is_low()) {
        run->known.out_of_memory = true;
        return NULL;
    }
    table_get(&pages, address / IL_PAGE_SIZE, sizeof(struct entry));
    return table_get(&cells, address / 8, sizeof(struct cell));
}

/* Where the next cell may be, in a range of `size` bytes. A large one passes over unknown pages. */
static uintptr_t next_cell(uintptr_t address, size_t size)
{
    bool skips = size > LARGEST_TRACKED && !table_find(&pages, address / IL_PAGE_SIZE);
    return (address | (skips ? IL_PAGE_SIZE - 1 : 7)) + 1;
}

bool shadow_access(uintptr_t address, size_t size, unsigned kind, uintptr_t site,
                   const struct clock *acquired)
{
    struct access new = {
        .site = site, .time = self->clock.times[self->index], .actor = self->index, .kind = kind};
    bool is_shared = false;
    for (uintptr_t at = address, end = address + size; at < end; at = next_cell(at, size)) {
        struct cell *cell = table_find(&cells, at / 8);
        if (!cell && size <= LARGEST_TRACKED)
            cell = add_cell(at);
        new.bytes = (end - at < 8 ? (1U << (end - at)) - 1 : 0xff) << at % 8;
        if (cell)
            update(cell, &new, acquired);
        is_shared |= !cell || cell->is_shared;
    }
    return is_shared;
}

void shadow_check_alive(uintptr_t address, uintptr_t site)
{
    const struct cell *cell = table_find(&cells, address / 8);
    if (cell && cell->accesses && cell->accesses->kind & FREES)
        report(FREED, address, cell->accesses, &(struct access){.site = site, .kind = WRITES});
}

void shadow_forget(uintptr_t address, size_t size)
{
    for (uintptr_t at = address; at < address + size; at = next_cell(at, size)) {
        struct cell *cell = table_find(&cells, at / 8);
        while (cell && cell->accesses) {
            struct access *old = cell->accesses;
            cell->accesses = old->next;
            old->next = unused;
            unused = old;
        }
    }
}

void plain_access(uintptr_t address, size_t size, unsigned kind, uintptr_t site)
{
    if (address < (uintptr_t)__data_start)
        return; /* a constant, or about to fault */
    bool is_local = is_own_stack(address);
    if (scheduled) {
        bool is_noted = !is_local || *site_flags(site) & SITE_SHARED;
        self->next = (struct step){
            .verb = !is_noted       ? NULL
                    : kind & FREES  ? "free"
                    : kind & WRITES ? "write"
                                    : "read",
            .site = site,
            .object = address,
            .size = size,
            .point = IF_CONTESTED,
            .reads_only = kind == READS,
        };
        run->result.work += size / 64;
        if (kind == READS && !is_local)
            progress_read(false);
        take_step();
    }

    checker_lock();
    bool is_shared = shadow_access(address, size, kind, site, NULL);
    checker_unlock();
    if (kind & WRITES && (is_shared || !is_local))
        progress_change();

    /* Plain stores are not buffered, and must not be seen before earlier ones that are. */
    if (has_buffered_stores(self) &&
        ((kind & WRITES && is_shared) || buffer_overlaps(self->buffer, address, size)))
        buffer_drain();
}
