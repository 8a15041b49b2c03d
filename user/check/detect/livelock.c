#include "livelock.h"

#include "../base/tell.h"
#include "../model/state.h"
#include "../model/story.h"

void livelock_found(void)
{
    story_flush();
    for_each_actor (actor)
        if (is_live && actor->state != ENDED && !actor->is_device)
            tell("unfinished thread=%u site=%lu blocked=%d", actor->number, actor->next.site,
                 is_blocked(actor));
    if (is_live)
        tell("livelock");
    conclude(LIVELOCK);
}

/* Lockstep is fair in turns, yet a correct spinlock may then lose every one of them to a rival. */
static bool was_starved(const struct actor *actor, uint32_t since_step)
{
    bool wants_to_run = actor->last_step > since_step || is_spinning(actor) ||
                        (actor->state == READY && actor->next.gate && !actor->next.gate_counts);
    return in_lockstep && wants_to_run && actor->state != ENDED && !actor->is_device &&
           last_change_by(actor) <= since_step;
}

void livelock_at_bound(uint32_t since_step)
{
    if (!rules->can_end)
        conclude(CUT);
    for_each_actor (actor)
        if (was_starved(actor, since_step))
            conclude(UNFAIR);
    livelock_found();
}
