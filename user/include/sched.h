#pragma once

#include <time.h>

/* SCHED_OTHER has the one priority 0. The others have 1 to 39, and run before it. */
#define SCHED_OTHER 0
#define SCHED_FIFO 1
#define SCHED_RR 2

struct sched_param {
    int sched_priority;
};

int sched_yield(void);
int sched_get_priority_min(int policy);
int sched_get_priority_max(int policy);

/* As on Linux these act on one thread: the caller for process 0, the main thread for getpid(). */
int sched_setscheduler(pid_t process, int policy, const struct sched_param *parameters);
int sched_getscheduler(pid_t process);
int sched_setparam(pid_t process, const struct sched_param *parameters);
int sched_getparam(pid_t process, struct sched_param *parameters);
int sched_rr_get_interval(pid_t process, struct timespec *slice);

typedef struct {
    unsigned long __bits;
} cpu_set_t;

#define CPU_SETSIZE 64
#define __CPU_BIT(cpu) ((unsigned long)(cpu) < CPU_SETSIZE ? 1UL << (cpu) : 0)
#define CPU_ZERO(set) ((void)((set)->__bits = 0))
#define CPU_SET(cpu, set) ((void)((set)->__bits |= __CPU_BIT(cpu)))
#define CPU_CLR(cpu, set) ((void)((set)->__bits &= ~__CPU_BIT(cpu)))
#define CPU_ISSET(cpu, set) (((set)->__bits & __CPU_BIT(cpu)) != 0)
#define CPU_COUNT(set) __builtin_popcountl((set)->__bits)

int sched_setaffinity(pid_t process, size_t size, const cpu_set_t *cpus);
int sched_getaffinity(pid_t process, size_t size, cpu_set_t *cpus);
int sched_getcpu(void);
