#include "glance.h"

#include "../base/hash.h"
#include "buffer.h"
#include "choose.h"

static struct glance glance;
static struct {
    uintptr_t address;
    uint32_t size;
    int64_t value;
} before;

static int64_t value_there(void)
{
    unsigned spare_bits = 64 - 8 * before.size;
    return (int64_t)((uint64_t)memory_load(before.address, before.size) << spare_bits) >>
           spare_bits;
}

/* The step is about to use the address, so if that is bad, we only fault a moment sooner. In a job
 * only shared memory is in reach. */
void glance_before_step(const struct actor *actor)
{
    const struct step *step = &actor->next;
    if (!guidance.strategy || !guidance.strategy->needs_values || step->reads_only ||
        is_private_place(step->object) || step->size > 8 || __builtin_popcount(step->size) != 1 ||
        !site_known(step->site)->is_shared)
        return;
    before.address = step->object;
    before.size = step->size;
    before.value = value_there();
}

void glance_after_step(void)
{
    if (!before.address)
        return;
    int64_t after = value_there();
    glance.hash += mix(before.address, after) - mix(before.address, before.value);
    glance.sum = (int64_t)((uint64_t)glance.sum + after - before.value);
    glance.writes += after != before.value;
    before.address = 0;
}

/* A sum does not tell which thread is where, so threads that trade places make no new state. */
struct glance state_at_a_glance(void)
{
    struct glance now = glance;
    for_each_actor (actor)
        if (actor->state != ENDED)
            now.hash += mix(actor->next.site, 0);
    return now;
}
