/* x86-64's four levels of page tables. Level: epilogue. */
#pragma once

#include <stdbool.h>

#include "arch/layout.h"

typedef uint64_t page_entry;

#define PAGE_PRESENT (1UL << 0)
#define PAGE_WRITABLE (1UL << 1)
#define PAGE_USER (1UL << 2)
#define PAGE_UNCACHED (3UL << 3)
#define PAGE_LARGE (1UL << 7)
#define PAGE_OWNED (1UL << 9)      /* ours, not the CPU's: unmapping frees the frame */
#define PAGE_ON_DEMAND (1UL << 10) /* ours: the first touch brings a frame */
#define PAGE_DEVICE (1UL << 11)    /* ours: the frame is not in the direct map */
#define PAGE_NO_EXECUTE (1UL << 63)
#define PAGE_FRAME 0x000ffffffffff000UL
#define PAGE_DATA (PAGE_WRITABLE | PAGE_NO_EXECUTE)

enum { TABLE_ENTRIES = 512, LEVEL_PAGE = 0, LEVEL_LARGE_PAGE = 1, LEVEL_ROOT = 3 };

static inline void *page_frame(page_entry entry)
{
    return physical_to_pointer(entry & PAGE_FRAME);
}

/* The entry for `address` at `level`, with missing tables made on the way; NULL without memory. */
page_entry *page_table_make(page_entry *root, uintptr_t address, int level);

/* The entry for a small page, or NULL if no table holds one. Level: any. */
page_entry *page_table_find(page_entry *root, uintptr_t address);

/* Clears entries from `start` towards `end` until the piece is full, and gives where it is to go
 * on. Owned frames, and tables that become empty, are freed only after a TLB shootdown, since other
 * CPUs may use them until then. */
uintptr_t page_table_clear_some(page_entry *root, uintptr_t start, uintptr_t end);

/* Copies all entries below `end`, and the frames that they own, to unused tables. Pauses. */
enum il_status page_table_copy(page_entry *to, page_entry *from, uintptr_t end);
