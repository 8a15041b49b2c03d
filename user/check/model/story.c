#include "story.h"

#include <stdio.h>
#include <string.h>

#include "../base/tell.h"
#include "buffer.h"
#include "progress.h"
#include "regions.h"
#include "schedule.h"
#include "threads.h"

struct line {
    const char *verb, *remark;
    uintptr_t site, object;
    uint32_t thread, size;
    bool has_value;
    uint64_t value;
};

struct name {
    struct entry entry;
    uintptr_t made_at;
    char text[IL_NAME_SIZE];
};

uint32_t story_from;

static struct line pending, postponed;
static struct table names, described;

/* ---- Names ---- */

void name_object(uintptr_t object, const char *text, uintptr_t made_at)
{
    if (!is_live || arena_is_low())
        return;
    checker_lock();
    struct name *name = table_get(&names, object, sizeof *name);
    name->made_at = made_at;
    strlcpy(name->text, text ? text : "", sizeof name->text);
    struct entry *stale = table_find(&described, object);
    if (stale)
        table_remove(&described, stale);
    checker_unlock();
}

/* The host itself knows the globals. */
void describe(uintptr_t object)
{
    if (!object || !table_is_new(&described, object))
        return;
    const struct name *name = table_find(&names, object);
    const struct region *region = region_at(object);
    if (name)
        tell("object address=%lu made_at=%lu text=%s", object, name->made_at, name->text);
    else if (region && region->is_stack)
        tell("object address=%lu text=<a local of thread %u>", object, region->serial);
    else if (region)
        tell("object address=%lu offset=%ld serial=%u made_at=%lu", object,
             (long)(object - region->start), region->serial, region->made_at);
}

void story_thread(const struct actor *actor)
{
    char text[IL_NAME_SIZE];
    if (!is_live)
        return;
    REAL(snprintf)(text, sizeof text, "thread %u", actor->number);
    name_object((uintptr_t)thread_of(actor), text, 0);
    if (actor->function)
        tell("thread number=%u function=%lu", actor->number, actor->function);
}

void story_liberty(enum liberty liberty, const struct actor *actor)
{
#define AS_TEXT(name) #name,
    static const char *const kinds[] = {NULL, LIBERTIES(AS_TEXT)};
    if (is_live)
        tell("liberty what=%s thread=%u site=%lu", kinds[liberty], actor->number, actor->next.site);
}

void story_older_store(uintptr_t object, size_t size, uint64_t stored, uint32_t thread,
                       uintptr_t site)
{
    if (!is_live)
        return;
    describe(object);
    tell("store object=%lu size=%zu value=%lu other=%u other_site=%lu", object, size, stored,
         thread, site);
}

/* ---- Steps ---- */

void story_flush(void)
{
    if (!pending.verb)
        return;
    if (!pending.has_value && __builtin_popcount(pending.size) == 1 && pending.size <= 8)
        story_value(memory_load(pending.object, pending.size));
    describe(pending.object);
    tell("step thread=%u site=%lu object=%lu size=%u value=%lu text=%s|%s", pending.thread,
         pending.site, pending.object, pending.has_value ? pending.size : 0, pending.value,
         pending.verb, pending.remark ? pending.remark : "");
    pending.verb = NULL;
}

static struct line line_for(const struct actor *actor)
{
    const struct step *step = &actor->next;
    return (struct line){.verb = step->verb,
                         .site = step->site,
                         .object = step->object,
                         .thread = actor->number,
                         .size = step->size};
}

void story_step(const struct actor *actor)
{
    const struct step *step = &actor->next;
    if (story_from)
        story_flush();
    if (!step->verb || (step->is_access && !site_known(step->site)->is_shared) ||
        is_spinning(actor))
        return;
    if (++outcome->told_steps >= story_from && story_from)
        pending = line_for(actor);
}

static void tell_wait(const struct actor *actor)
{
    story_flush();
    pending = line_for(actor);
    pending.remark = "waits";
    story_flush();
}

void story_last_wait(void)
{
    if (story_from)
        tell_wait(self);
}

void story_switch(bool preempts)
{
    if (!story_from || outcome->told_steps < story_from || current->is_buffer)
        return;
    story_flush();
    if (current->state == READY && !gate_is_open(&current->next)) {
        tell_wait(current);
    } else if (preempts) {
        pending = (struct line){"preempted", .site = current->next.site, .thread = current->number};
    }
    story_flush();
}

void story_value(uint64_t value)
{
    pending.has_value = true;
    pending.value = value;
}

void story_object(uintptr_t object)
{
    pending.object = object;
}

void story_suggest_object(uintptr_t object)
{
    if (!pending.object)
        pending.object = object;
}

void story_remark(const char *remark)
{
    pending.remark = remark;
}

void story_postpone(void)
{
    postponed = pending;
    pending.verb = NULL;
}

void story_resume(void)
{
    story_flush();
    pending = postponed;
}
