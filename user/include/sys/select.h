#pragma once

#include <bits/types.h>

#define FD_SETSIZE 1024

typedef struct {
    unsigned long __bits[FD_SETSIZE / 64];
} fd_set;

#define FD_ZERO(set) ((void)__builtin_memset(set, 0, sizeof(fd_set)))
#define FD_SET(descriptor, set)                                                                    \
    ((void)((set)->__bits[(descriptor) / 64] |= 1UL << (descriptor) % 64))
#define FD_CLR(descriptor, set)                                                                    \
    ((void)((set)->__bits[(descriptor) / 64] &= ~(1UL << (descriptor) % 64)))
#define FD_ISSET(descriptor, set) ((int)((set)->__bits[(descriptor) / 64] >> (descriptor) % 64 & 1))

int select(int count, fd_set *readable, fd_set *writable, fd_set *exceptional,
           struct timeval *duration);
int pselect(int count, fd_set *readable, fd_set *writable, fd_set *exceptional,
            const struct timespec *duration, const sigset_t *mask);
