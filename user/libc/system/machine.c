/* What a program can ask about itself and the machine. */
#define _GNU_SOURCE
#include <interlock/posix.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/sysinfo.h>
#include <unistd.h>

#include "../thread/thread.h"
#include "fail.h"

pid_t getpid(void)
{
    return (pid_t)il_startup.process_id;
}

pid_t gettid(void)
{
    return (pid_t)__self_id;
}

int getpagesize(void)
{
    return IL_PAGE_SIZE;
}

int get_nprocs(void)
{
    return (int)il_startup.cpu_count;
}

int get_nprocs_conf(void)
{
    return (int)il_startup.cpu_count;
}

long sysconf(int name)
{
    struct il_system_info info;
    switch (name) {
    case _SC_VERSION ... _SC_JOB_CONTROL:
        return _POSIX_VERSION;
    case _SC_ASYNCHRONOUS_IO ... _SC_SEM_NSEMS_MAX:
        return -1;
    case _SC_PAGESIZE:
        return IL_PAGE_SIZE;
    case _SC_NPROCESSORS_CONF:
    case _SC_NPROCESSORS_ONLN:
        return il_startup.cpu_count;
    case _SC_PHYS_PAGES:
    case _SC_AVPHYS_PAGES:
        il_system_info(&info);
        return (long)(name == _SC_PHYS_PAGES ? info.total_frames : info.free_frames);
    case _SC_CLK_TCK:
        return IL_SECOND / IL_TIME_SLICE;
    case _SC_SEM_VALUE_MAX:
        return SEM_VALUE_MAX;
    case _SC_THREAD_DESTRUCTOR_ITERATIONS:
        return PTHREAD_DESTRUCTOR_ITERATIONS;
    case _SC_THREAD_KEYS_MAX:
        return PTHREAD_KEYS_MAX;
    case _SC_THREAD_STACK_MIN:
        return PTHREAD_STACK_MIN;
    case _SC_THREAD_THREADS_MAX:
        return IL_THREAD_LIMIT;
    case _SC_LEVEL1_DCACHE_LINESIZE:
        return 64;
    case _SC_ARG_MAX:
        return IL_ARGUMENTS_SIZE;
    case _SC_CHILD_MAX:
        return POSIX_PROCESS_LIMIT;
    case _SC_MQ_OPEN_MAX:
    case _SC_OPEN_MAX:
        return POSIX_OPEN_LIMIT;
    case _SC_SIGQUEUE_MAX:
        return POSIX_SIGNAL_LIMIT;
    case _SC_RTSIG_MAX:
        return RTSIG_MAX;
    case _SC_TIMER_MAX:
        return POSIX_TIMER_LIMIT;
    case _SC_DELAYTIMER_MAX:
        return DELAYTIMER_MAX;
    case _SC_MQ_PRIO_MAX:
        return MQ_PRIO_MAX;
    default:
        return fail(EINVAL);
    }
}
