#include "memory.h"

#include "atomics.h"
#include "batch.h"
#include "buffer.h"
#include "history.h"
#include "progress.h"
#include "schedule.h"
#include "story.h"

enum { BYTES_PER_WORK = 64 };

void memory_step(uintptr_t address, size_t size, unsigned kind, uintptr_t site)
{
    batch_end();
    bool is_cheap = batch_is_due();
    self->next = (struct step){
        .verb = kind & RETURNS  ? "returns"
                : kind & FREES  ? "free"
                : kind & WRITES ? "write"
                                : "read",
        .site = site,
        .object = place_of(address),
        .size = size,
        .point = IF_ASYNCHRONOUS,
        .is_access = true,
        .reads_only = kind == READS,
        .is_cheap = is_cheap,
    };
    if (!scheduled)
        return;
    add_work(size / BYTES_PER_WORK);
    if (kind == READS && !is_cheap && !is_own_stack(address))
        progress_read(false);
    take_step();
}

void memory_touch(uintptr_t address, size_t size, unsigned kind, uintptr_t site)
{
    checker_lock();
    bool is_shared = is_assembly_lock(address) && !(kind & (FREES | RETURNS))
                         ? order_as_on_x86(address, size, kind, site)
                         : accesses_add(address, size, kind, site, NULL);
    checker_unlock();
    if (!scheduled)
        return;
    if (kind & WRITES && !(kind & RETURNS) && (is_shared || !is_own_stack(address)))
        progress_change();

    /* Plain stores are not buffered, and must not be seen before earlier ones that are. */
    if (has_buffered_stores(self) &&
        ((kind & WRITES && is_shared) || buffer_overlaps(address, size)))
        buffer_drain();
}

void memory_touch_also(uintptr_t address, size_t size, unsigned kind, uintptr_t site)
{
    memory_touch(address, size, kind, site);
    if (!scheduled)
        return;
    add_work(size / BYTES_PER_WORK);
    if (site_known(site)->is_contested || is_interruptible(self))
        history_add(self, address, size, !(kind & WRITES));
    story_suggest_object(address);
}
