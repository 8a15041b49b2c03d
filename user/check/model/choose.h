/* Making a choice: by the plan while it lasts, then by the strategy, else as usual. */
#pragma once

#include "choice.h"
#include "plan.h"
#include "state.h"

struct guidance {
    const struct plan *plan;
    const struct strategy *strategy; /* may be NULL */
    uint32_t liberties;              /* a bit for each kind that is offered */
    uint32_t repeatable_liberties;   /* how many of those that could be taken again and again */
    struct plan *taken;
};
extern struct guidance guidance;

/* An actor's step. It takes a liberty if the actor has to be woken for no reason, or early. */
struct move {
    struct actor *actor;
    enum liberty liberty;
};

/* Both give no actor if they have no wish. The usual one's actor is NULL if nobody can run. */
struct move planned_move(const struct actor *usual);
struct move picked_move(struct actor *usual);

/* For how many more steps the plan wants the current actor, if it has a wish. */
uint32_t rest_of_planned_turn(void);

/* Writes down a step that has been counted. */
void record_move(struct move move, bool is_new_turn);

/* Which of `count` ways the present step goes. All but 0 take this liberty. */
uint32_t choose_way(enum liberty liberty, uint32_t count);
