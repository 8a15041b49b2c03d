/* A run's side of the systematic search: it makes the deviations that it was given, and from there
 * on lists the branches that it passes. */
#include "../base/hash.h"
#include "subject.h"

static uint32_t nth, deviations_made, cost;

static unsigned cost_of(const struct choice *choice, uint32_t option)
{
    return choice->options ? choice->options[option].cost : option > 0;
}

static void list(const struct choice *choice, uint64_t state, uint32_t index)
{
    const struct option *option = choice->options ? &choice->options[index] : NULL;
    uint64_t name =
        option ? mix(option->id, option->liberty) : mix(~0UL - choice->way_number, index);
    unsigned total = cost + cost_of(choice, index);
    shared->trail.branches[shared->trail.branch_count++] = (struct branch){
        .key = mix(state, name) | 1UL << 63,
        .nth = nth,
        .option = index,
        .cost = total < UINT8_MAX ? total : UINT8_MAX,
    };
}

static void lose_the_rest(void)
{
    if (cost < shared->trail.lost_cost)
        shared->trail.lost_cost = cost;
}

static uint32_t pick(const struct choice *choice)
{
    struct trail *trail = &shared->trail;
    if (choice->has_just_begun || choice->liberty == LIBERTY_seed)
        return 0; /* to stop it there is not to have started it; and seeds are left to samples */

    uint32_t picked = 0;
    if (deviations_made < trail->deviation_count) {
        const struct deviation *deviation = &trail->deviations[deviations_made];
        deviations_made += deviation->nth == nth;
        if (deviation->nth == nth && deviation->option < choice->count)
            picked = deviation->option;
        else if (deviation->nth == nth)
            lose_the_rest(); /* the program did not repeat itself */
        cost += cost_of(choice, picked);
    } else if (trail->branch_count + choice->count <= BRANCH_LIMIT) {
        uint64_t state = state_key();
        for (uint32_t i = 1; i <= choice->count; i++)
            list(choice, state, i % choice->count);
        if (tree_has_reached(&trail->branches[trail->branch_count - 1]))
            conclude(REPEATS);
    } else {
        lose_the_rest();
    }
    nth++;
    return picked;
}

const struct strategy systematic = {pick, .needs_history = true};
