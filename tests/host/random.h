/* Seeded randomness, and damage to a sound input, for the host tests. */
#pragma once

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static uint64_t random_state = 1;

static inline uint64_t pick(uint64_t count)
{
    random_state = random_state * 6364136223846793005 + 1442695040888963407;
    return (random_state >> 24) % count;
}

/* Overwrites a few places from `start` on, preferring the values that break length checks. */
static inline void damage(uint8_t *bytes, size_t start, size_t size)
{
    static const uint64_t edges[] = {0,         1,          7,         0x7f,       0xfff,  0x1000,
                                     INT32_MAX, UINT32_MAX, INT64_MAX, UINT64_MAX, -4096UL};
    for (uint64_t left = 1 + pick(4); left > 0; left--) {
        uint64_t value = pick(2) ? edges[pick(sizeof edges / sizeof *edges)] : pick(300);
        size_t width = 1U << pick(4), at = start + pick(size / width) * width;
        memcpy(bytes + at, &value, width);
    }
}
