#include "timer.h"

#include "order.h"
#include "story.h"

static struct actor *timer;

il_time timer_deadline(void)
{
    return timer ? timer->deadline : IL_FOREVER;
}

void timer_set_deadline(il_time deadline)
{
    if (!timer && deadline == IL_FOREVER)
        return;
    if (!timer) {
        timer = actor_add(NULL);
        timer->is_device = true;
        timer->number = ++outcome->threads;
        order_start(timer);
        story_timer(timer);
    }
    bool goes_round = timer->state == READY && timer->next.site; /* it has just expired */
    if (deadline != timer->deadline && deadline != IL_FOREVER && !goes_round)
        timer->next = (struct step){"expires", self->next.site, .point = ALWAYS};
    timer->state = deadline == IL_FOREVER ? ENDED : SLEEPING;
    timer->deadline = deadline;
}
