/* Declared only, so that linking fails by their names. clock() gives the CPU time used. */
#pragma once

#include <bits/types.h>

enum { RUSAGE_SELF, RUSAGE_THREAD };
enum { RLIMIT_STACK = 3, RLIMIT_NPROC = 6, RLIMIT_AS = 9 };

typedef unsigned long rlim_t;
#define RLIM_INFINITY (~0UL)

struct rusage {
    struct timeval ru_utime, ru_stime;
    long ru_maxrss, ru_nvcsw, ru_nivcsw;
};

struct rlimit {
    rlim_t rlim_cur, rlim_max;
};

int getrusage(int who, struct rusage *usage);
int getrlimit(int resource, struct rlimit *limit);
int setrlimit(int resource, const struct rlimit *limit);
