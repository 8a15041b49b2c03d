/* The convention of most POSIX functions: -1, and the reason in errno. */
#pragma once

#include <errno.h>

__attribute__((cold, noinline, unused)) static int fail(int error)
{
    errno = error;
    return -1;
}

static inline int fail_if(int error)
{
    return error ? fail(error) : 0;
}
