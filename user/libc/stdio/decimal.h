/* Exact decimal numbers, long enough for any long double. Both printing and parsing floating point
 * come down to multiplying one by a power of two. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { DECIMAL_INPUT_DIGITS = 800, DECIMAL_LIMBS = 1400 };

/* The value is the integer in `limbs` times 10 to the `exponent`. */
struct decimal {
    int exponent, count;
    uint32_t limbs[DECIMAL_LIMBS]; /* nine digits each, the lowest first */
};

void __decimal_set(struct decimal *number, uint64_t value);

/* The integer becomes integer * factor + addend. */
void __decimal_multiply_add(struct decimal *number, uint32_t factor, uint32_t addend);

/* Multiplies by 2 to the `power`, which may be negative. */
void __decimal_scale(struct decimal *number, int power);

/* A digit's place is its power of ten. The top is the place of the first digit, or 0 for zero. */
int __decimal_digit(const struct decimal *number, long place);
int __decimal_top(const struct decimal *number);
bool __decimal_any_below(const struct decimal *number, long place);

/* Rounds to nearest, ties to even, so that the digits from `place` up are those to show. */
void __decimal_round(struct decimal *number, long place);
