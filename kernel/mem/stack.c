#include "mem/stack.h"

#include "arch/level.h"
#include "mem/frame.h"
#include "mem/tlb.h"

/* The lowest slots stay mapped, so that most threads come and go without mapping anything. */
enum { RESIDENT_SLOTS = 128 };

static uint64_t taken[STACK_SLOTS / 64];

/* Nobody touches a stack that is gone, so CPUs need forget it only before its slot is used again.
 */
static bool is_remembered;

static enum il_status map_stack(int slot)
{
    if (is_remembered)
        tlb_shoot_down(kernel_space.root);
    is_remembered = false;
    return space_allocate(&kernel_space, stack_top(slot) - STACK_SIZE, STACK_SIZE, PAGE_DATA);
}

void stack_init(void)
{
    for (int slot = 0; slot < STACK_SLOTS; slot++) {
        bool has_table = page_table_make(kernel_space.root, stack_top(slot) - 1, LEVEL_PAGE);
        bool has_frames = slot >= RESIDENT_SLOTS || map_stack(slot) == IL_OK;
        ASSERT(has_table && has_frames);
    }
}

int stack_allocate(void)
{
    ASSERT_GUARDED();
    for (int word = 0; word < STACK_SLOTS / 64; word++) {
        if (taken[word] == UINT64_MAX)
            continue;
        int slot = word * 64 + __builtin_ctzl(~taken[word]);
        if (slot >= RESIDENT_SLOTS && map_stack(slot) != IL_OK)
            return IL_NO_MEMORY;
        taken[word] |= 1UL << slot % 64;
        return slot;
    }
    return IL_LIMIT;
}

void stack_free(int slot)
{
    ASSERT_GUARDED();
    for (size_t depth = PAGE_SIZE; slot >= RESIDENT_SLOTS && depth <= STACK_SIZE;
         depth += PAGE_SIZE) {
        page_entry *entry = page_table_find(kernel_space.root, stack_top(slot) - depth);
        frame_free(page_frame(*entry));
        *entry = 0;
        is_remembered = true;
    }
    taken[slot / 64] &= ~(1UL << slot % 64);
}
