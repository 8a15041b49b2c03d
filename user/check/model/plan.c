#include "plan.h"

#include <string.h>

void plan_copy(struct plan *to, const struct plan *from)
{
    memcpy(to, from, offsetof(struct plan, picks) + from->pick_count * sizeof *from->picks);
    memcpy(to->turns, from->turns, from->length * sizeof *from->turns);
}

uint32_t plan_way(const struct plan *plan, struct pick choice)
{
    for (const struct pick *pick = plan->picks; pick < plan->picks + plan->pick_count; pick++)
        if (pick->actor == choice.actor && pick->step == choice.step && pick->nth == choice.nth)
            return pick->way;
    return 0;
}
