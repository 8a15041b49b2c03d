/* The conversions that the kernel lacks. Floating point is printed exactly, then rounded. */
#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "../format/conversion.h"
#include "decimal.h"

/* The magnitude is mantissa * 2^exponent. */
struct binary {
    uint64_t mantissa;
    int exponent;
};

static struct binary split(long double value)
{
    union {
        long double value;
        struct {
            uint64_t mantissa;
            unsigned biased : 15;
        };
    } bits = {value};
    return (struct binary){bits.mantissa, (bits.biased ? bits.biased : 1) - 16383 - 63};
}

static bool is_upper(const struct conversion *c)
{
    return c->letter <= 'Z';
}

/* Prints the digits from place `first` down, with the point after place `unit`. */
static void put_digits(struct conversion *c, const char *sign, const struct decimal *number,
                       long first, long unit, long decimals, const char *suffix)
{
    bool point = decimals > 0 || c->alternate;
    long length = first - unit + 1 + point + decimals + (long)strlen(suffix);
    __format_open(c, sign, length);
    for (long place = first; place >= unit - decimals; place--) {
        __format_repeat(c, (char)('0' + __decimal_digit(number, place)), 1);
        __format_repeat(c, '.', place == unit && point);
    }
    __format_write(c, suffix, strlen(suffix));
    __format_close(c, sign, length);
}

static void put_decimal(struct conversion *c, const char *sign, struct binary value)
{
    struct decimal number;
    __decimal_set(&number, value.mantissa);
    __decimal_scale(&number, value.mantissa ? value.exponent : 0);

    char style = (char)(c->letter | 0x20);
    long decimals = c->precision < 0 ? 6 : c->precision;
    if (style == 'g' && decimals > 0)
        decimals--;
    __decimal_round(&number, (style == 'f' ? 0 : __decimal_top(&number)) - decimals);
    int top = __decimal_top(&number);

    bool fixed = style == 'f' || (style == 'g' && top >= -4 && top <= decimals);
    long unit = fixed ? 0 : top;
    if (style == 'g') {
        decimals -= top - unit;
        while (!c->alternate && decimals > 0 && __decimal_digit(&number, unit - decimals) == 0)
            decimals--;
    }
    char suffix[16] = "";
    if (!fixed)
        snprintf(suffix, sizeof suffix, "%c%+03d", is_upper(c) ? 'E' : 'e', top);
    put_digits(c, sign, &number, top > unit ? top : unit, unit, decimals, suffix);
}

/* One digit before the point and up to sixteen after it. */
static void put_hexadecimal(struct conversion *c, const char *sign, struct binary value)
{
    unsigned __int128 bits = (unsigned __int128)value.mantissa << 1;
    int decimals = c->precision;
    if (decimals < 0) {
        decimals = (uint64_t)bits ? 16 - __builtin_ctzl((uint64_t)bits) / 4 : 0;
    } else if (decimals < 16) {
        unsigned __int128 step = (unsigned __int128)1 << (64 - 4 * decimals);
        bits += step / 2 - !(bits & step);
    }

    char prefix[4], digits[24], suffix[16];
    snprintf(prefix, sizeof prefix, is_upper(c) ? "%s0X" : "%s0x", sign);
    snprintf(digits, sizeof digits, is_upper(c) ? "%X.%016lX" : "%x.%016lx", (unsigned)(bits >> 64),
             (uint64_t)bits);
    snprintf(suffix, sizeof suffix, is_upper(c) ? "P%+d" : "p%+d",
             value.mantissa ? value.exponent + 63 : 0);
    long body = 1L + (decimals > 0 || c->alternate) + decimals;
    long length = body + (long)strlen(suffix);
    __format_open(c, prefix, length);
    __format_write(c, digits, body < 18 ? body : 18);
    __format_repeat(c, '0', body - 18);
    __format_write(c, suffix, strlen(suffix));
    __format_close(c, prefix, length);
}

static void put_float(struct conversion *c, long double value)
{
    const char *sign = __format_sign(c, signbit(value));
    if (!isfinite(value)) {
        static const char *const words[2][2] = {{"inf", "INF"}, {"nan", "NAN"}};
        c->zeros = false;
        __format_open(c, sign, 3);
        __format_write(c, words[isnan(value) != 0][is_upper(c)], 3);
        __format_close(c, sign, 3);
    } else if (c->letter == 'a' || c->letter == 'A') {
        put_hexadecimal(c, sign, split(value));
    } else {
        put_decimal(c, sign, split(value));
    }
}

/* NOLINTBEGIN(clang-analyzer-valist.Uninitialized): il_format has started it */
bool __format_extra(struct conversion *c, va_list *arguments)
{
    if (c->letter == 'm')
        __format_text(c, strerror(errno));
    else if (c->letter == 'n')
        memcpy(va_arg(*arguments, void *), &c->written, c->size > 8 ? 8 : c->size);
    else if (c->letter && strchr("aAeEfFgG", c->letter))
        put_float(c, c->size == 16 ? va_arg(*arguments, long double) : va_arg(*arguments, double));
    else
        return false;
    return true;
}
/* NOLINTEND(clang-analyzer-valist.Uninitialized) */
