/* Most attributes are a number from 0 to some last value, with a setter and a getter. */
#pragma once

#include <errno.h>
#include <pthread.h>

#define ATTRIBUTE(object, name, field, last)                                                       \
    int pthread_##object##_set##name(pthread_##object##_t *attributes, int value)                  \
    {                                                                                              \
        if (!attributes || value < 0 || value > (last))                                            \
            return EINVAL;                                                                         \
        attributes->field = value;                                                                 \
        return 0;                                                                                  \
    }                                                                                              \
    int pthread_##object##_get##name(const pthread_##object##_t *attributes, int *value)           \
    {                                                                                              \
        if (!attributes)                                                                           \
            return EINVAL;                                                                         \
        *value = attributes->field;                                                                \
        return 0;                                                                                  \
    }
