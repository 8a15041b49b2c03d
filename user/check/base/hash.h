#pragma once

#include <stddef.h>
#include <stdint.h>

static inline uint64_t mix(uint64_t a, uint64_t b)
{
    uint64_t x = (a ^ a >> 29) * 0x9e3779b97f4a7c15 + b + 1;
    x = (x ^ x >> 32) * 0xd6e8feb86659fd93;
    return x ^ x >> 32;
}

/* Quick where most words are zero. */
static inline uint64_t hash_words(const uint64_t *words, size_t count, uint64_t hash)
{
    for (size_t i = 0; i < count / 4 * 4; i += 4)
        if (words[i] | words[i + 1] | words[i + 2] | words[i + 3])
            hash = mix(mix(mix(mix(hash + i, words[i]), words[i + 1]), words[i + 2]), words[i + 3]);
    for (size_t i = 1; i <= count % 4; i++)
        hash = mix(hash, words[count - i]);
    return hash;
}
