/* The explorer's side of the search for new states. */
#include <string.h>

#include "../base/hash.h"
#include "subject.h"

enum { STATE_LIMIT = 1 << 14, TABLE_SIZE = 1 << 15, TURNS_KEPT = 1 << 18, CONTENDERS = 8 };
enum { EXTREME_LIMIT = 2 * LANDMARK_LIMIT };

struct state {
    struct landmark landmark;
    const struct turn *way; /* NULL if there is none yet */
    uint32_t starts;
};

static struct {
    struct state states[STATE_LIMIT], extremes[EXTREME_LIMIT];
    struct state *table[TABLE_SIZE];
    struct turn turns[TURNS_KEPT];
    uint32_t state_count, extreme_count, turn_count;
} * frontier;

void frontier_attach(void)
{
    frontier = subject_share(sizeof *frontier);
}

static struct state *least_tried(struct state *states, uint32_t count)
{
    struct state *best = NULL;
    for (int i = 0; i < CONTENDERS && count > 0; i++) {
        struct state *state = &states[mix(~shared->seed, i) % count];
        if (state->way && (!best || state->starts < best->starts))
            best = state;
    }
    return best;
}

void frontier_next(void)
{
    struct plan *plan = &shared->plan;
    struct state *best = shared->seed % 4
                             ? least_tried(frontier->states, frontier->state_count)
                             : least_tried(frontier->extremes, frontier->extreme_count);
    plan_clear(plan);
    if (!best)
        return;
    best->starts++;
    plan->length = best->landmark.turns;
    memcpy(plan->turns, best->way, plan->length * sizeof *best->way);
    plan->turns[plan->length - 1].until = best->landmark.until;
}

static bool keep_if_shorter(const struct landmark *landmark, const struct turn *way)
{
    size_t index = landmark->glance.hash % TABLE_SIZE;
    struct state **slot;
    while (*(slot = &frontier->table[index]) &&
           (*slot)->landmark.glance.hash != landmark->glance.hash)
        index = (index + 1) % TABLE_SIZE;
    if (*slot ? (*slot)->landmark.steps <= landmark->steps : frontier->state_count == STATE_LIMIT)
        return false;
    if (!*slot)
        *slot = &frontier->states[frontier->state_count++];
    **slot = (struct state){*landmark, way, (*slot)->starts};
    return true;
}

static bool keep_if_extreme(const struct landmark *landmark, const struct turn *way, bool is_least)
{
    uint32_t index = 2 * landmark->glance.writes + is_least;
    if (index >= EXTREME_LIMIT)
        return false;
    struct state *state = &frontier->extremes[index];
    int64_t sum = landmark->glance.sum, record = state->landmark.glance.sum;
    if (state->way &&
        (sum == record ? landmark->steps >= state->landmark.steps : (sum < record) != is_least))
        return false;
    *state = (struct state){*landmark, way, 0};
    frontier->extreme_count = index < frontier->extreme_count ? frontier->extreme_count : index + 1;
    return true;
}

/* The states of one run share one copy of its turns, as far as the last of them needs it. The last
 * quarter of the room is left to the extremes. */
void frontier_digest(void)
{
    struct turn *way = &frontier->turns[frontier->turn_count];
    uint32_t length = 0;
    for (uint32_t i = 0; i < shared->landmarks.count; i++) {
        const struct landmark *landmark = &shared->landmarks.passed[i];
        uint32_t needed = frontier->turn_count + landmark->turns;
        if (needed > TURNS_KEPT)
            break;
        int kept = needed < TURNS_KEPT / 4 * 3 && keep_if_shorter(landmark, way);
        kept += keep_if_extreme(landmark, way, false) + keep_if_extreme(landmark, way, true);
        length = kept ? landmark->turns : length;
    }
    memcpy(way, shared->taken.turns, length * sizeof *way);
    frontier->turn_count += length;
}
