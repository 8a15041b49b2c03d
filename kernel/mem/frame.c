#include "mem/frame.h"

#include "arch/boot_info.h"
#include "arch/level.h"
#include "lib/bytes.h"
#include "mem/space.h"

enum { MIB = 1 << 20, LEAST_MEMORY = 16 * MIB };

size_t frames_total, frames_free;
unsigned frame_failure_countdown;

/* Frames never used yet are cut from these, so that booting need not touch all of memory. */
static struct range untouched[RANGE_LIMIT + MODULE_LIMIT + 1];
static unsigned range_count;
static void *free_list; /* each free frame begins with a pointer to the next */
static size_t reserve;

static void exclude(physical_t start, physical_t end)
{
    for (unsigned i = 0, count = range_count; i < count; i++) {
        struct range *range = &untouched[i];
        if (end <= range->start || range->end <= start)
            continue;
        if (start <= range->start) {
            range->start = MIN(end, range->end);
            continue;
        }
        if (end < range->end && range_count < COUNT(untouched))
            untouched[range_count++] = (struct range){end, range->end};
        range->end = start;
    }
}

void frame_init(void)
{
    for (unsigned i = 0; i < boot_info.range_count; i++) {
        struct range range = boot_info.memory[i];
        if (page_round_up(range.start) < page_round_down(range.end))
            untouched[range_count++] =
                (struct range){page_round_up(range.start), page_round_down(range.end)};
    }
    exclude(0, (uintptr_t)boot_stack_top - KERNEL_BASE);
    for (unsigned i = 0; i < boot_info.module_count; i++)
        exclude(boot_info.modules[i].range.start, page_round_up(boot_info.modules[i].range.end));

    for (unsigned i = 0; i < range_count; i++)
        frames_total += (untouched[i].end - untouched[i].start) / PAGE_SIZE;
    frames_free = frames_total;
    reserve = frames_total / 16;
    if (frames_total * PAGE_SIZE < LEAST_MEMORY)
        refuse_to_boot("too little memory: %lu MiB are free and it needs %u; give the machine 32",
                       frames_total * PAGE_SIZE / MIB, LEAST_MEMORY / MIB);
}

/* From the lowest range: until the kernel has its own page tables, only 4 GiB are mapped. */
SELDOM void *frame_take_run(size_t count)
{
    size_t size = count * PAGE_SIZE;
    struct range *lowest = NULL;
    for (struct range *range = untouched; range < untouched + range_count; range++)
        if (range->end - range->start >= size && (!lowest || range->start < lowest->start))
            lowest = range;
    if (!lowest)
        return NULL;
    lowest->start += size;
    frames_free -= count;
    return physical_to_pointer(lowest->start - size);
}

/* Only jobs have stacks that grow, though it may be a server that touches them. */
size_t frames_available(enum urgency urgency)
{
    if (urgency != FOR_A_STACK && !space_is_a_jobs())
        return frames_free;
    return frames_free - MIN(frames_free, urgency == ORDINARY ? reserve : reserve / 4);
}

void *frame_allocate(enum urgency urgency)
{
    ASSERT_GUARDED();
    if (unlikely(frame_failure_countdown) && --frame_failure_countdown == 0)
        return NULL;
    if (unlikely(frames_free <= reserve) && frames_available(urgency) == 0)
        return NULL;
    void **frame = free_list;
    if (!frame)
        return frame_take_run(1);
    free_list = *frame;
    frames_free--;
    return frame;
}

void *frame_allocate_zeroed(enum urgency urgency)
{
    void *frame = frame_allocate(urgency);
    return frame ? memset(frame, 0, PAGE_SIZE) : NULL;
}

void frame_free(void *frame)
{
    ASSERT_GUARDED();
    *(void **)frame = free_list;
    free_list = frame;
    frames_free++;
}
