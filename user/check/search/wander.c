/* After its plan the run changes threads at random, and lists the states that it passes. */
#include "subject.h"

static void list_state(const struct choice *choice)
{
    struct landmarks *landmarks = &shared->landmarks;
    if (landmarks->count < LANDMARK_LIMIT && shared->taken.length > 0)
        landmarks->passed[landmarks->count++] = (struct landmark){
            .glance = state_at_a_glance(),
            .steps = outcome->steps,
            .turns = shared->taken.length,
            .until = choice->running.steps,
        };
}

static uint32_t pick(const struct choice *choice)
{
    static uint32_t odds;
    if (!choice->options)
        return 0;
    list_state(choice);
    if (odds && choice->options[0].id == choice->running.id && !choice->gives_way && draw(odds))
        return 0;
    if (!odds)
        odds = 2U << draw(4);

    uint32_t picked = 0;
    for (uint32_t i = 1, seen = 1; i < choice->count; i++)
        if (choice->options[i].is_ready && draw(++seen) == 0)
            picked = i;
    return picked;
}

const struct strategy wandering = {pick, .needs_values = true};
