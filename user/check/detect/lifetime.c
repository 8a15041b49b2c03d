#include "lifetime.h"

#include "../model/regions.h"
#include "../model/story.h"
#include "finding.h"

static const char *trouble_with(const struct region *region, uintptr_t address, size_t size)
{
    if (region->has_ended)
        return region->is_stack ? "thread_has_ended" : "freed";
    if (region->is_stack)
        return address < region->owner->stack_pointer ? "has_returned" : NULL;
    if (address < region->start)
        return "before_block";
    return address + size > region->end ? "past_block" : NULL;
}

bool lifetime_check(uintptr_t address, size_t size, unsigned kind)
{
    const struct region *region = region_at(address);
    const char *trouble = region && size ? trouble_with(region, address, size) : NULL;
    if (!trouble && region && region->is_stack && region->owner != self && scheduled && size)
        describe_loan(region, address);
    if (!trouble || (is_version_1() && (region->is_stack || !region->has_ended)))
        return region != NULL;

    bool is_past = !region->is_stack && !region->has_ended && address < region->end;
    report(LIFETIME, (struct finding){
                         .what = trouble,
                         .object = is_past && address >= region->start ? region->end : address,
                         .other = region->is_stack ? region->serial : region->ended_by,
                         .other_site = region->has_ended ? region->ended_at : region->made_at,
                         .kind = kind,
                         .size = region->end - region->start,
                     });
    return false;
}

bool lifetime_check_free(const void *memory)
{
    const struct region *block = heap_block(memory);
    if (!block || !block->has_ended)
        return true;
    report(LIFETIME, (struct finding){"freed_twice", block->start, block->ended_by,
                                      .other_site = block->ended_at});
    return false;
}
