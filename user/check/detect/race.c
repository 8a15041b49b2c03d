#include "race.h"

#include "../base/tell.h"
#include "../model/story.h"
#include "finding.h"
#include "scene.h"

void race_judge(uintptr_t address, const struct access *older, const struct access *newer)
{
    if (!rules->find_races || older->kind & newer->kind & ATOMIC ||
        (older->kind | newer->kind) & FLAGS)
        return;
    if (is_news(older->site, newer->site)) {
        describe(address);
        tell("race object=%lu first=%u first_kind=%u first_site=%lu first_locks=%lu second=%u "
             "second_kind=%u second_site=%lu second_locks=%lu",
             place_of(address), older->thread, older->kind, older->site, tell_locks(older->label),
             newer->thread, newer->kind, newer->site, tell_locks(newer->label));
    }
    found(RACE);
}
