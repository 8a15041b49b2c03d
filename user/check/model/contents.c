#include "contents.h"

#include "../base/hash.h"
#include "accesses.h"
#include "choose.h"
#include "futex.h"
#include "history.h"
#include "reset.h"

enum { MOST_BYTES = 128 << 10, MOST_COMPARISONS = 4000 };

struct position {
    const uintptr_t *frame; /* of the hook that the program has called */
    uint64_t call;          /* a hash of the call's arguments, and of how far it has come */
    bool holds_registers;
};
PER_ACTOR(struct position, position_of)

uint64_t hidden_state;
bool contents_are_comparable;

/* Checked code leaves a hash of a call's arguments here: see
 * tools/interlock_tool/programs/instrument.py. */
__thread uint64_t __tsan_arguments;

static bool is_wanted(void)
{
    return contents_are_comparable && guidance.strategy && guidance.strategy->needs_history;
}

void contents_add_to_call(uint64_t value)
{
    struct position *position = position_of(self);
    position->call = mix(__tsan_arguments ? __tsan_arguments : position->call, value);
    __tsan_arguments = 0;
}

void contents_note_step(void)
{
    if (!is_wanted())
        return;
    position_of(self)->frame = library_frame();
    if (__tsan_arguments || !self->next.is_access)
        contents_add_to_call(0);
}

void contents_hold_registers(bool holds)
{
    position_of(self)->holds_registers = holds;
}

void contents_are_not_all(void)
{
    contents_are_comparable = false;
}

static uint64_t hash_span(uintptr_t start, uintptr_t end, uint64_t hash, long *bytes_left)
{
    *bytes_left -= (long)(end - start);
    return *bytes_left < 0 ? 0 : hash_words((const uint64_t *)start, (end - start) / 8, hash);
}

/* A thread that has not begun has no frames yet, and one that is ending has none left. */
static uint64_t hash_thread(const struct actor *actor, long *bytes_left)
{
    const struct position *position = position_of(actor);
    const struct step *step = &actor->next;
    uint64_t hash = mix(mix(mix(actor->id, step->site), step->object), position->call);
    hash = mix(hash, actor->state == WAITING ? futex_place(actor) + 2 : step->reads_only);
    hash = hash_span(actor->stack_top, actor->variables_end, mix(hash, (uintptr_t)step->gate),
                     bytes_left);
    *bytes_left = position->holds_registers ? -1 : *bytes_left;
    if (!position->frame || !IS_PROGRAM(position->frame[1]))
        return hash;
    return hash_span((uintptr_t)&position->frame[1],
                     (uintptr_t)outermost_frame(actor, position->frame), hash, bytes_left);
}

/* Gives 0 if it cannot tell. */
static uint64_t state_by_contents(void)
{
    if (!is_wanted() || known->needs_processes || own_process || known->points & IF_CANCELLED ||
        rules->model != SC)
        return 0;
    long bytes_left = MOST_BYTES, comparisons_left = MOST_COMPARISONS;
    uint64_t hash = mix(mix(hidden_state, outcome->output), guidance.repeatable_liberties);
    hash = hash_span((uintptr_t)__program_data, (uintptr_t)__data_end, hash, &bytes_left);
    hash = hash_span(heap_span().start, heap_span().end, hash, &bytes_left);
    for_each_actor (actor)
        hash += actor->state == ENDED ? mix(actor->id, 0) : hash_thread(actor, &bytes_left);
    hash = mix(hash, accesses_hash(&comparisons_left));
    return bytes_left < 0 || comparisons_left <= 0 ? 0 : hash | 1;
}

uint64_t state_key(void)
{
    uint64_t contents = state_by_contents();
    return contents ? contents : state_by_history();
}
