/* What signals and cancellation do to a call. */
#include "call.h"

long __posix_wait(struct posix_call *call, enum interruption fails_after, bool is_cancellable)
{
    for (;;) {
        __interruption = NOT_INTERRUPTED;
        if (is_cancellable && !cancellable_begin())
            return -ECANCELED;
        long result = __posix_call(call);
        if (is_cancellable &&
            cancellable_end(result == -ECANCELED ? IL_INTERRUPTED : IL_OK) != IL_OK)
            return -ECANCELED;
        if (result != -EINTR)
            return result;
        /* Whoever holds upcalls back across a wait is ready for handlers at this point. */
        if (__upcall_is_pending)
            __signals_take();
        if (__interruption >= fails_after)
            return result;
    }
}

long __posix_failure(long error)
{
    if (error == -ECANCELED)
        cancel_test();
    return fail(error == -ECANCELED ? EINTR : (int)-error);
}

void __posix_end_thread(void)
{
    ASK(end_thread, 0);
}
