#include "job_end.h"

#include "../base/tell.h"
#include "../model/state.h"
#include "../model/story.h"
#include "deadlock.h"
#include "scene.h"
#include "stuck.h"

static struct lasting {
    struct lasting *older;
    const void *object;
    enum assumption if_left;
    uintptr_t made_at;
} * newest;

static struct lasting **link_to(const void *object)
{
    struct lasting **link = &newest;
    while (*link && (*link)->object != object)
        link = &(*link)->older;
    return link;
}

void job_end_expects(const void *object, enum assumption if_left)
{
    struct lasting **link = link_to(object);
    if (*link)
        return;
    *link = arena_allocate(sizeof **link);
    **link = (struct lasting){NULL, object, if_left, self->next.site};
}

void job_end_forgets(const void *object)
{
    struct lasting **link = link_to(object);
    if (*link)
        *link = (*link)->older;
}

static bool is_left(const struct actor *actor)
{
    return actor->state != ENDED && !actor->is_device;
}

static void tell_wait(const struct actor *actor)
{
    char text[IL_LOG_SIZE] = "to be continued";
    const void *object = awaited_by(actor) ? awaited_by(actor) : (const void *)actor->next.object;
    const struct hold *hold = holds_on(object);
    if (is_stopped(actor) || describe_request(actor, text))
        tell("link thread=%u site=%lu text=%s", actor->number, actor->next.site, text);
    else if (!waiting_of(actor)->wait.kind)
        tell("link thread=%u site=%lu text=for ever", actor->number, actor->next.site);
    else
        tell_link(actor, (uintptr_t)object, hold ? hold->thread : 0, hold ? hold->site : 0);
}

static _Noreturn void deadlock(void)
{
    story_switch(false);
    for_each_actor (actor)
        if (is_live && is_left(actor))
            tell_wait(actor);
    if (is_live)
        tell("deadlock what=%s", first_process_has_ended() ? "left" : "all");
    conclude(DEADLOCK);
}

/* A process that waits for ever in every schedule may be meant to: see search/bounds.c. */
void job_end_judge(void)
{
    if (first_process_has_failed())
        return;
    for_each_actor (actor) {
        if (!is_left(actor))
            continue;
        if (!first_process_has_ended() || rules->can_end)
            deadlock();
        outcome->leaves_processes = true;
        assume(ASSUMES_left_waiting, actor->next.site);
    }
    stuck_check_since(UINT32_MAX);
    for (const struct lasting *each = newest; each; each = each->older)
        assume(each->if_left, each->made_at);
}
