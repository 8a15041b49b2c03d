/* In a job an address does not say which memory it means. After a fork, two processes have
 * different variables at one address; and one byte of shared memory may have many. So whatever is
 * kept or compared is a place: the address with its process's tag, or one name for all addresses of
 * a shared byte. Without a job, and for the checker's own objects, the two are the same. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { TAG_SHIFT = 48, SHARED_TAG = 0xffff };

extern uintptr_t own_tag; /* 0 unless this is a job */

uintptr_t place_in_job(uintptr_t address);

/* A place is its own place. */
static inline uintptr_t place_of(uintptr_t address)
{
    return own_tag ? place_in_job(address) : address;
}
#define PLACE(pointer) ((const void *)place_of((uintptr_t)(pointer)))

/* Where the caller can reach it, or 0. */
uintptr_t address_of(uintptr_t place);

static inline bool is_private_place(uintptr_t place)
{
    return place >> TAG_SHIFT != 0 && place >> TAG_SHIFT != SHARED_TAG;
}

uintptr_t new_tag(void);

/* In a scheduled run shared memory lies in the arena, and that is its place. Else it gets one here.
 */
uintptr_t new_shared_place(void);

/* One of this process's mappings of shared memory. */
struct alias {
    struct alias *next;
    uintptr_t start, size, place;
    uintptr_t used, made_at; /* the first is the size that was asked for */
};
void alias_add(struct alias alias);
void alias_remove(uintptr_t start);
const struct alias *alias_at(uintptr_t address);
