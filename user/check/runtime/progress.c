#include "progress.h"

#include "schedule.h"

uint32_t changes;

static uint32_t idle_turns;

/* Of the program's frames, and not of ours below them. Gives 0 if they are too large to compare. */
static uint64_t hash_stack(void)
{
    enum { MOST_WORDS = 1024 };
    uintptr_t *frame = __builtin_frame_address(0);
    while (!IS_PROGRAM(frame[1]) && is_own_stack(frame[0]))
        frame = (uintptr_t *)frame[0];
    uintptr_t *outermost = frame;
    for (uintptr_t *at = frame; is_own_stack(at[0]) && at[0] > (uintptr_t)at;
         at = (uintptr_t *)at[0])
        if (IS_PROGRAM(at[1]))
            outermost = (uintptr_t *)at[0];
    if (outermost - frame > MOST_WORDS)
        return 0;
    uint64_t hash = 0;
    for (const uintptr_t *word = frame; word < outermost; word++)
        hash = (hash << 7 | hash >> 57) * 0x9e3779b97f4a7c15 + *word;
    return hash | 1;
}

/* Brent's way to find a cycle: remember one read, and look for it twice as long each time. */
void progress_read(bool is_atomic)
{
    struct spin *spin = &self->spin;
    const struct step *step = &self->next;
    bool is_stale = spin->changes != changes - self->quiet_changes;
    if (!is_stale && spin->site == step->site && spin->object == step->object) {
        uint64_t stack = hash_stack();
        spin->is_certain = stack && stack == spin->stack;
        spin->takes_locks = spin->is_certain && spin->quiet_changes != self->quiet_changes;
        spin->stack = stack;
        spin->quiet_changes = self->quiet_changes;
        spin->age = spin->is_certain ? 0 : spin->age + 1;
    } else if (is_stale || ++spin->age > spin->patience) {
        *spin = (struct spin){
            .site = step->site,
            .object = step->object,
            .stack = is_atomic ? hash_stack() : 0,
            .changes = changes - self->quiet_changes,
            .quiet_changes = self->quiet_changes,
            .patience = is_stale ? 2 : 2 * spin->patience + 2,
        };
    }
}

void progress_yield(void)
{
    self->polls = self->changes_at_yield == changes - self->quiet_changes;
    self->changes_at_yield = changes - self->quiet_changes;
}

void progress_turn_given_up(void)
{
    static uint32_t real_changes_before;
    uint32_t real_changes = changes;
    for (uint32_t i = 0; i < actor_count; i++)
        real_changes -= actors[i]->quiet_changes;
    idle_turns = real_changes == real_changes_before ? idle_turns + 1 : 0;
    real_changes_before = real_changes;
}

bool only_waiting_goes_on(void)
{
    if (idle_turns < 4 * actor_count + 16)
        return false;
    idle_turns = 0;
    return true;
}

/* Lockstep is fair in turns, yet a correct spinlock may then lose every one of them to a rival. */
enum verdict verdict_at_bound(uint32_t since_step, bool in_lockstep)
{
    if (!run->settings.can_end)
        return CUT;
    for (uint32_t i = 0; i < actor_count && in_lockstep; i++) {
        const struct actor *actor = actors[i];
        bool wants_to_run =
            actor->last_step > since_step ||
            (actor->state == READY && actor->next.gate && !actor->next.gate_counts) ||
            is_spinning(actor);
        if (wants_to_run && actor->state != ENDED && !actor->is_buffer &&
            actor->last_change <= since_step)
            return UNFAIR;
    }
    return LIVELOCK;
}
