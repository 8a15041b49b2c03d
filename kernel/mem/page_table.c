#include "mem/page_table.h"

#include "arch/x86.h"
#include "lib/bytes.h"
#include "mem/frame.h"
#include "mem/tlb.h"

static uintptr_t span(int level)
{
    return PAGE_SIZE << 9 * level;
}

static page_entry *slot(page_entry *table, uintptr_t address, int level)
{
    return &table[address >> (12 + 9 * level) & (TABLE_ENTRIES - 1)];
}

page_entry *page_table_make(page_entry *root, uintptr_t address, int level)
{
    page_entry *entry = slot(root, address, LEVEL_ROOT);
    for (int below = LEVEL_ROOT - 1; below >= level; below--) {
        if (!(*entry & PAGE_PRESENT)) {
            void *table = frame_allocate_zeroed(ORDINARY);
            if (!table)
                return NULL;
            /* The last level alone decides the permissions. The kernel's tables stay for good. */
            *entry = pointer_to_physical(table) | PAGE_PRESENT | PAGE_WRITABLE |
                     (address < USER_END ? PAGE_USER | PAGE_OWNED : 0);
        }
        entry = slot(page_frame(*entry), address, below);
    }
    return entry;
}

page_entry *page_table_find(page_entry *root, uintptr_t address)
{
    page_entry *entry = slot(root, address, LEVEL_ROOT);
    for (int below = LEVEL_ROOT - 1; below >= LEVEL_PAGE; below--) {
        if ((*entry & (PAGE_PRESENT | PAGE_LARGE)) != PAGE_PRESENT)
            return NULL;
        entry = slot(page_frame(*entry), address, below);
    }
    return entry;
}

/* Most entries are like their neighbours: empty, or the promise of a stack's page. A run of those
 * is dealt with in one step. */
struct run {
    page_entry *first;
    size_t count;
    uintptr_t end;
};

static inline struct run run_at(page_entry *table, int level, uintptr_t start, uintptr_t end)
{
    page_entry *first = slot(table, start, level);
    size_t most = slot(table, end - 1, level) - first + 1;
    size_t count = *first & PAGE_PRESENT ? 1 : words_alike(first, most);
    piece_add(80 + 2 * count);
    return (struct run){first, count,
                        count < most ? (start & -span(level)) + count * span(level) : end};
}

/* Frames that are out of the tables but perhaps still in some CPU's TLB. */
struct retired {
    const page_entry *root;
    void *frames[64];
    size_t count;
};

static void flush_and_free(struct retired *retired)
{
    tlb_shoot_down(retired->root);
    while (retired->count > 0)
        frame_free(retired->frames[--retired->count]);
}

static bool is_empty(const page_entry *table)
{
    return !table[0] && words_alike(table, TABLE_ENTRIES) == TABLE_ENTRIES;
}

/* Gives how far it has come, which is one step at least. */
static uintptr_t clear(page_entry *table, int level, uintptr_t start, uintptr_t end,
                       struct retired *retired)
{
    do {
        struct run run = run_at(table, level, start, end);
        page_entry old = *run.first;
        bool goes = old;
        if (old && level > LEVEL_PAGE) {
            run.end = clear(page_frame(old), level - 1, start, run.end, retired);
            goes =
                old & PAGE_OWNED && (run.end - start == span(level) || is_empty(page_frame(old)));
        }
        if (goes)
            words_fill(run.first, 0, run.count);
        if (goes && old & PAGE_OWNED)
            retired->frames[retired->count++] = page_frame(old);
        if (retired->count == COUNT(retired->frames))
            flush_and_free(retired);
        start = run.end;
    } while (start < end && !piece_is_full());
    return start;
}

uintptr_t page_table_clear_some(page_entry *root, uintptr_t start, uintptr_t end)
{
    struct retired retired = {.root = root};
    start = clear(root, LEVEL_ROOT, start, end, &retired);
    flush_and_free(&retired);
    return start;
}

static enum il_status copy(page_entry *to, page_entry *from, int level, uintptr_t *next,
                           uintptr_t end)
{
    while (*next < end && !piece_is_full()) {
        struct run run = run_at(from, level, *next, end);
        page_entry old = *run.first, *new = slot(to, *next, level);
        if (old & PAGE_OWNED && !*new) {
            void *frame =
                level > LEVEL_PAGE ? frame_allocate_zeroed(ORDINARY) : frame_allocate(ORDINARY);
            if (!frame)
                return IL_NO_MEMORY;
            if (level == LEVEL_PAGE)
                memcpy(frame, page_frame(old), PAGE_SIZE);
            *new = (old & ~PAGE_FRAME) | pointer_to_physical(frame);
            piece_add(550);
        } else if (old && level == LEVEL_PAGE) {
            words_fill(new, old, run.count);
        }
        if (old && level > LEVEL_PAGE)
            TRY(copy(page_frame(*new), page_frame(old), level - 1, next, run.end));
        else
            *next = run.end;
    }
    return IL_OK;
}

/* After a pause any table but the root may be gone, so each piece begins there. */
enum il_status page_table_copy(page_entry *to, page_entry *from, uintptr_t end)
{
    for (uintptr_t next = 0; next < end; piece_pause(0))
        TRY(copy(to, from, LEVEL_ROOT, &next, end));
    return IL_OK;
}
