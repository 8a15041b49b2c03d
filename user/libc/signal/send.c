/* Sending signals, and their names. */
#include <stdio.h>
#include <string.h>

#include "../sync/guard.h"
#include "mask.h"

static long send_signal(pid_t process, uint32_t thread, int number, int code, void *value)
{
    bool is_for_us = process == (pid_t)il_startup.process_id && (!thread || thread == __self_id);
    siginfo_t info = {
        .si_signo = number, .si_code = code, .si_pid = process, .si_value.sival_ptr = value};
    return is_for_us && __signal_handle_at_once && __signal_handle_at_once(&info)
               ? 0
               : ASK(kill, process, thread, number, code, value);
}

int kill(pid_t process, int number)
{
    return (int)__posix_result(send_signal(process, 0, number, SI_USER, NULL));
}

int killpg(pid_t group, int number)
{
    return group < 0 || group == 1 ? fail(EINVAL) : (int)DO(kill, -group, 0, number, SI_USER);
}

int sigqueue(pid_t process, int number, union sigval value)
{
    return (int)__posix_result(
        process <= 0 ? -ESRCH : send_signal(process, 0, number, SI_QUEUE, value.sival_ptr));
}

int raise(int number)
{
    return (int)__posix_result(
        send_signal((pid_t)il_startup.process_id, __self_id, number, SI_TKILL, NULL));
}

int pthread_kill(pthread_t id, int number)
{
    if (number != 0 && !signal_is_valid(number))
        return EINVAL;
    if (number != 0)
        __signals_begin();
    struct thread *thread = __thread_find(id);
    if (!thread)
        return ESRCH;
    uint32_t target = number ? __thread_id_of(thread) : 0;
    long result =
        target ? send_signal((pid_t)il_startup.process_id, target, number, SI_TKILL, NULL) : 0;
    __guard_leave(&__threads_guard);
    return (int)-result;
}

char *strsignal(int number)
{
    static const char *const texts[] = {"Hangup",
                                        "Interrupt",
                                        "Quit",
                                        "Illegal instruction",
                                        "Trace/breakpoint trap",
                                        "Aborted",
                                        "Bus error",
                                        "Floating point exception",
                                        "Killed",
                                        "User defined signal 1",
                                        "Segmentation fault",
                                        "User defined signal 2",
                                        "Broken pipe",
                                        "Alarm clock",
                                        "Terminated",
                                        "Stack fault",
                                        "Child exited",
                                        "Continued",
                                        "Stopped (signal)",
                                        "Stopped",
                                        "Stopped (tty input)",
                                        "Stopped (tty output)",
                                        "Urgent I/O condition",
                                        "CPU time limit exceeded",
                                        "File size limit exceeded",
                                        "Virtual timer expired",
                                        "Profiling timer expired",
                                        "Window changed",
                                        "I/O possible",
                                        "Power failure",
                                        "Bad system call"};
    static __thread char other[32];
    if (number > 0 && number <= SIGSYS)
        return (char *)texts[number - 1];
    if (number >= SIGRTMIN && number <= SIGRTMAX)
        snprintf(other, sizeof other, "Real-time signal %d", number - SIGRTMIN);
    else
        snprintf(other, sizeof other, "Unknown signal %d", number);
    return other;
}

void psignal(int number, const char *prefix)
{
    bool any = prefix && *prefix;
    fprintf(stderr, "%s%s%s\n", any ? prefix : "", any ? ": " : "", strsignal(number));
}
