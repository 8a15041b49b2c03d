/* Cheap steps for a thread that computes.
 *
 * Until it next synchronizes, a thread's accesses all have the same place in the order. So once it
 * has made many in a row, its hooks only set a bit for each byte, and the bits are judged together:
 * before its next other step, or any switch. No race is lost; it is just found a little later. */
#pragma once

#include "../base/lines.h"
#include "actor.h"

enum { BATCH_SIZE = 1024 };

/* The accesses of one site to one line, as far as they stay within [low, low + span). */
struct gathered {
    uintptr_t site, low;
    uint32_t span;
    uint8_t kind;
    union {
        struct bytes bytes;
        struct {
            char before[offsetof(struct bytes, words)];
            uint8_t bits[LINE / 8];
        };
    };
};

struct batch {
    struct gathered gathered[BATCH_SIZE];
    uint32_t count;
    uint16_t used[BATCH_SIZE];
};

/* How many more steps the caller may take before anything has to be decided. */
extern __thread uint32_t batch_steps_left;
extern __thread struct batch *batch;

static inline struct gathered *gathered_for(uintptr_t site, uintptr_t address)
{
    return &batch->gathered[(site * 37 + address / LINE) % BATCH_SIZE];
}

/* The whole of a cheap step. False if the access needs more. */
static inline __attribute__((always_inline)) bool batch_takes(uintptr_t address, size_t size,
                                                              uintptr_t site)
{
    if (size > 8 || size & (size - 1) || batch_steps_left == 0 || address % size != 0)
        return false;
    struct gathered *gathered = gathered_for(site, address);
    if (gathered->site != site || address - gathered->low >= gathered->span)
        return false;
    gathered->bits[address % LINE / 8] |= ((1U << size) - 1) << address % 8;
    batch_steps_left--;
    return true;
}

/* Counts a plain access of the caller's, and says whether it has made enough in a row. Steps at
 * which another thread might matter begin the count again. */
bool batch_is_due(void);
void batch_interrupt(void);
void batch_count_again(const struct actor *actor); /* cheap steps are not searched for a spin */

/* Makes room for this site's accesses around the address, so that batch_takes will. False if
 * the access is not within a living object, or needs to be a point. */
bool batch_open(uintptr_t address, size_t size, unsigned kind, uintptr_t site);

/* If it has, lets it take cheap steps for as long as nothing needs deciding. */
void batch_begin(void);

/* Counts them, and judges what they have gathered. Needed before any other event of the caller's.
 */
void batch_end(void);
void batch_give_back(void);

/* Hears of each line that is judged, with an address in its object. */
extern void (*batch_handler)(const struct bytes *bytes, unsigned kind, uintptr_t address);
