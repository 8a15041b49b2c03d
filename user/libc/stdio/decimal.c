#include "decimal.h"

enum { LIMB = 1000000000 };
static const uint32_t tens[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};

static void add_at(struct decimal *number, int index, uint64_t carry)
{
    for (; carry > 0; index++, carry /= LIMB) {
        if (index == number->count)
            number->limbs[number->count++] = 0;
        carry += number->limbs[index];
        number->limbs[index] = carry % LIMB;
    }
}

void __decimal_set(struct decimal *number, uint64_t value)
{
    number->exponent = number->count = 0;
    add_at(number, 0, value);
}

void __decimal_multiply_add(struct decimal *number, uint32_t factor, uint32_t addend)
{
    uint64_t carry = addend;
    for (int i = 0; i < number->count; i++, carry /= LIMB) {
        carry += (uint64_t)number->limbs[i] * factor;
        number->limbs[i] = carry % LIMB;
    }
    add_at(number, number->count, carry);
}

/* Halving is multiplying by five and moving the point. */
void __decimal_scale(struct decimal *number, int power)
{
    uint32_t base = power < 0 ? 5 : 2;
    if (power < 0)
        number->exponent += power;
    for (int left = power < 0 ? -power : power; left > 0;) {
        uint32_t factor = 1;
        for (; left > 0 && factor <= UINT32_MAX / base; left--)
            factor *= base;
        __decimal_multiply_add(number, factor, 0);
    }
}

int __decimal_digit(const struct decimal *number, long place)
{
    long index = place - number->exponent;
    if (index < 0 || index / 9 >= number->count)
        return 0;
    return (int)(number->limbs[index / 9] / tens[index % 9] % 10);
}

int __decimal_top(const struct decimal *number)
{
    if (number->count == 0)
        return 0;
    int place = number->exponent + 9 * number->count - 1;
    while (__decimal_digit(number, place) == 0)
        place--;
    return place;
}

bool __decimal_any_below(const struct decimal *number, long place)
{
    for (long below = number->exponent; below < place; below++)
        if (__decimal_digit(number, below))
            return true;
    return false;
}

void __decimal_round(struct decimal *number, long place)
{
    int next = __decimal_digit(number, place - 1);
    bool odd = __decimal_digit(number, place) % 2;
    long index = place - number->exponent;
    if (next > 5 || (next == 5 && (odd || __decimal_any_below(number, place - 1))))
        add_at(number, (int)(index / 9), tens[index % 9]);
}
