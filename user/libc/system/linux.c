/* Stand-ins for the Linux calls that threads exercises make directly. */
#include <linux/futex.h>
#include <stdarg.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "../sync/deadline.h"
#include "../thread/thread.h"
#include "fail.h"

static long futex(va_list arguments)
{
    const void *word = va_arg(arguments, const void *);
    int operation = va_arg(arguments, int) & ~FUTEX_PRIVATE_FLAG;
    uint32_t value = va_arg(arguments, uint32_t);
    int status;
    if (operation == FUTEX_WAKE) {
        status = il_futex_wake(word, value > IL_FUTEX_ALL ? IL_FUTEX_ALL : value);
    } else if (operation == FUTEX_WAIT) {
        const struct timespec *timeout = va_arg(arguments, const struct timespec *);
        il_time deadline = timeout ? __deadline_after(timeout) : IL_FOREVER;
        status = deadline == BAD_DEADLINE ? IL_INVALID : il_futex_wait(word, value, deadline, 0);
    } else {
        return fail(ENOSYS);
    }
    if (status >= 0)
        return status;
    return fail(status == IL_CHANGED                                ? EAGAIN
                : status == IL_TIMED_OUT                            ? ETIMEDOUT
                : status == IL_INTERRUPTED || status == IL_UPCALLED ? EINTR
                : status == IL_BAD_ADDRESS                          ? EFAULT
                                                                    : EINVAL);
}

long syscall(long number, ...)
{
    va_list arguments;
    va_start(arguments, number);
    long result = number == SYS_gettid  ? (long)__self_id
                  : number == SYS_futex ? futex(arguments)
                                        : fail(ENOSYS);
    va_end(arguments);
    return result;
}
