#include "race.h"

#include "../base/tell.h"
#include "../model/story.h"
#include "finding.h"

void race_judge(uintptr_t address, const struct access *older, const struct access *newer)
{
    if (!rules->find_races || older->kind & newer->kind & ATOMIC)
        return;
    if (is_news(older->site, newer->site)) {
        describe(address);
        tell("race object=%lu first=%u first_kind=%u first_site=%lu second=%u second_kind=%u "
             "second_site=%lu",
             address, older->thread, older->kind, older->site, newer->thread, newer->kind,
             newer->site);
    }
    found(RACE);
}
