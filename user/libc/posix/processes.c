/* Waiting for children, the ids of relatives, and what a process has used. */
#include <stdarg.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/times.h>
#include <sys/wait.h>
#include <unistd.h>

#include "call.h"

static int status_of(const siginfo_t *info)
{
    switch (info->si_code) {
    case CLD_EXITED:
        return info->si_status << 8;
    case CLD_STOPPED:
        return info->si_status << 8 | 0x7f;
    case CLD_CONTINUED:
        return 0xffff;
    default:
        return info->si_status;
    }
}

static struct rusage usage_of(il_time time)
{
    return (struct rusage){
        .ru_utime = {(long)(time / IL_SECOND), (long)(time % IL_SECOND / IL_MICROSECOND)}};
}

static pid_t await(pid_t process, int *status, int options, struct rusage *usage)
{
    if (options & ~(WNOHANG | WUNTRACED | WCONTINUED))
        return fail(EINVAL);
    siginfo_t info;
    long before = usage ? ASK(children_time, 0) : 0;
    pid_t child = (pid_t)AWAIT(BY_PLAIN_HANDLER, REQUEST(wait, process, options | WEXITED, &info));
    if (child > 0 && status)
        *status = status_of(&info);
    if (child > 0 && usage)
        *usage = usage_of(ASK(children_time, 0) - before);
    return child;
}

pid_t __await_child(pid_t child, int *status)
{
    pid_t result;
    do
        result = await(child, status, 0, NULL);
    while (result < 0 && errno == EINTR);
    return result;
}

pid_t wait(int *status)
{
    return await(WAIT_ANY, status, 0, NULL);
}

pid_t waitpid(pid_t process, int *status, int options)
{
    return await(process, status, options, NULL);
}

pid_t wait3(int *status, int options, struct rusage *usage)
{
    return await(WAIT_ANY, status, options, usage);
}

pid_t wait4(pid_t process, int *status, int options, struct rusage *usage)
{
    return await(process, status, options, usage);
}

int waitid(idtype_t kind, id_t id, siginfo_t *info, int options)
{
    enum { NEWS = WEXITED | WSTOPPED | WCONTINUED };
    if (kind > P_PGID || !(options & NEWS) || options & ~(NEWS | WNOHANG | WNOWAIT) ||
        (kind != P_ALL && (pid_t)id < (kind == P_PID)))
        return fail(EINVAL);
    siginfo_t news = {0};
    if (AWAIT(BY_PLAIN_HANDLER, REQUEST(wait,
                                        kind == P_ALL   ? WAIT_ANY
                                        : kind == P_PID ? (pid_t)id
                                                        : -(pid_t)id,
                                        options, &news)) < 0)
        return -1;
    if (info)
        *info = news;
    return 0;
}

pid_t getppid(void)
{
    return (pid_t)DO(relative, 0, POSIX_PARENT);
}

pid_t getpgrp(void)
{
    return (pid_t)DO(relative, 0, POSIX_GROUP);
}

pid_t getpgid(pid_t process)
{
    return (pid_t)DO(relative, process, POSIX_GROUP);
}

pid_t getsid(pid_t process)
{
    return (pid_t)DO(relative, process, POSIX_SESSION);
}

int setpgid(pid_t process, pid_t group)
{
    return (int)DO(setpgid, process, group);
}

int setpgrp(void)
{
    return (int)DO(setpgid, 0, 0);
}

pid_t setsid(void)
{
    return (pid_t)DO(setsid, 0);
}

int prctl(int option, ...)
{
    enum { NAME_SIZE = 16 };
    va_list arguments;
    va_start(arguments, option);
    char *argument = va_arg(arguments, char *), name[IL_NAME_SIZE] = "";
    va_end(arguments);
    if (option == PR_SET_PDEATHSIG)
        return (int)DO(signal_at_orphaning, argument);
    if (option == PR_SET_NAME) {
        memcpy(name, argument, strnlen(argument, NAME_SIZE - 1));
        return fail_if(pthread_setname_np(pthread_self(), name));
    }
    if (option != PR_GET_NAME)
        return fail(EINVAL);
    pthread_getname_np(pthread_self(), name, sizeof name);
    strlcpy(argument, *name ? name : il_startup.program, NAME_SIZE);
    return 0;
}

/* All CPU time counts as the user's. */
static long time_used(int who)
{
    if (who == RUSAGE_CHILDREN)
        return __posix_server ? ASK(children_time, 0) : 0;
    struct timespec used;
    clock_gettime(who == RUSAGE_SELF ? CLOCK_PROCESS_CPUTIME_ID : CLOCK_THREAD_CPUTIME_ID, &used);
    return used.tv_sec * (long)IL_SECOND + used.tv_nsec;
}

int getrusage(int who, struct rusage *usage)
{
    if (who != RUSAGE_SELF && who != RUSAGE_CHILDREN && who != RUSAGE_THREAD)
        return fail(EINVAL);
    *usage = usage_of(time_used(who));
    return 0;
}

clock_t times(struct tms *used)
{
    if (used)
        *used = (struct tms){.tms_utime = time_used(RUSAGE_SELF) / (long)IL_TIME_SLICE,
                             .tms_cutime = time_used(RUSAGE_CHILDREN) / (long)IL_TIME_SLICE};
    return (clock_t)(il_now() / IL_TIME_SLICE);
}

static rlim_t limit_of(int resource)
{
    return resource == RLIMIT_STACK    ? IL_MAIN_STACK_SIZE
           : resource == RLIMIT_NPROC  ? POSIX_PROCESS_LIMIT
           : resource == RLIMIT_NOFILE ? POSIX_OPEN_LIMIT
           : resource == RLIMIT_CORE   ? 0
                                       : RLIM_INFINITY;
}

int getrlimit(int resource, struct rlimit *limit)
{
    if ((unsigned)resource > RLIMIT_AS)
        return fail(EINVAL);
    *limit = (struct rlimit){limit_of(resource), limit_of(resource)};
    return 0;
}

/* A limit that would not be enforced is not accepted either. */
int setrlimit(int resource, const struct rlimit *limit)
{
    if ((unsigned)resource > RLIMIT_AS || limit->rlim_cur > limit->rlim_max)
        return fail(EINVAL);
    return fail_if(limit->rlim_cur == limit_of(resource) ? 0 : EPERM);
}
