/* A run's side of the systematic search: it makes the deviations that it was given, and from there
 * on lists the choices that it passes. explorer/search.c has the idea. */
#include "arena.h"
#include "schedule.h"

/* An actor's history is a hash of its steps, and of all steps that those depended on. */
struct object_history {
    struct entry entry;
    uint64_t written, read; /* reads are summed, because their order does not matter */
};

static struct table histories;

void history_add(struct actor *actor, uintptr_t object, bool reads_only)
{
    if (run->strategy != SEARCH)
        return;
    struct object_history *history = table_get(&histories, object / 8, sizeof *history);
    actor->history = mix(actor->history + actor->index, history->written + actor->steps);
    if (reads_only) {
        history->read += actor->history;
    } else {
        history->written = actor->history = mix(actor->history, history->read);
        history->read = 0;
    }
}

static uint64_t state(void)
{
    uint64_t sum = 0;
    for (uint32_t i = 0; i < actor_count; i++)
        sum += mix(actors[i]->history + i, actors[i]->steps);
    return sum;
}

void history_add_all(struct actor *actor)
{
    if (run->strategy == SEARCH)
        actor->history = mix(actor->history, state());
}

/* Any ready thread may follow one that has blocked. Every other deviation costs a preemption. */
static unsigned price(const struct actor *actor, const struct actor *usual)
{
    bool has_blocked = current->state != READY || !gate_is_open(&current->next);
    return actor != usual && !(has_blocked && actor->state == READY);
}

static void list(uint64_t before, const struct actor *actor, unsigned cost, bool taken)
{
    run->choices[run->result.choice_count++] = (struct choice){
        .key = mix(before, actor->index) | 1UL << 63,
        .step = run->result.steps,
        .actor = actor->index,
        .cost = cost < UINT8_MAX ? cost : UINT8_MAX,
        .taken = taken,
    };
}

struct actor *search_choice(struct actor *usual)
{
    static uint32_t position, cost, actors_at_start;
    static const struct actor *just_started;

    /* To stop a thread before its first point is the same as not having started it. */
    if (usual == current && usual == just_started && actors_at_start == actor_count &&
        !gives_way(usual) && run->settings.survey != SURVEY_UNREDUCED) {
        just_started = NULL;
        return usual;
    }

    struct actor *next = usual;
    if (position < run->plan.length) {
        const struct turn *deviation = &run->plan.turns[position];
        position += deviation->until <= run->result.steps;
        if (deviation->until == run->result.steps && deviation->actor < actor_count &&
            is_candidate(actors[deviation->actor]))
            next = actors[deviation->actor];
        else if (deviation->until <= run->result.steps)
            run->result.lost_cost = cost; /* the program did not repeat itself */
        cost += price(next, usual);
    } else if (run->result.choice_count + actor_count <= CHOICE_LIMIT) {
        uint64_t before = state();
        for (uint32_t i = 0; i < actor_count; i++)
            if (actors[i] != usual && is_candidate(actors[i]))
                list(before, actors[i], cost + price(actors[i], usual), false);
        list(before, usual, cost, true);
    } else if (cost < run->result.lost_cost) {
        run->result.lost_cost = cost;
    }
    just_started = next->steps == 0 && !next->buffer ? next : NULL;
    actors_at_start = actor_count;
    return next;
}
