#pragma once

#include <stdarg.h>

/* Makes `call`, in which `arguments` are those after `last`, and gives its result. */
#define WITH_ARGUMENTS(last, call)                                                                 \
    ({                                                                                             \
        va_list arguments;                                                                         \
        va_start(arguments, last);                                                                 \
        int outcome = (call);                                                                      \
        va_end(arguments);                                                                         \
        outcome;                                                                                   \
    })
