#pragma once

/* A digit's value in bases up to 36; anything else gives 36. */
static inline int digit_value(char c)
{
    if (c >= '0' && c <= '9')
        return c - '0';
    c |= 0x20;
    return c >= 'a' && c <= 'z' ? c - 'a' + 10 : 36;
}
