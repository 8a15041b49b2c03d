/* Shorthands of the whole kernel. */
#pragma once

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

/* If `step` gives an error, the function that this stands in returns it. */
#define TRY(step)                                                                                  \
    do {                                                                                           \
        long try_status = (step);                                                                  \
        if (unlikely(try_status < 0))                                                              \
            return try_status;                                                                     \
    } while (0)

/* Hints to the optimizer; a reader can skip them. */
#define unlikely(condition) __builtin_expect(!!(condition), 0)
#define FAST __attribute__((flatten))    /* all that the function calls is compiled into it */
#define SELDOM __attribute__((noinline)) /* except these */
