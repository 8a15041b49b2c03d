#include "guard.h"

#include "../thread/cancel.h"
#include "lock.h"

struct __guard __library_guard;

void __guard_enter(struct __guard *guard)
{
    int type = PTHREAD_CANCEL_DEFERRED;
    if (__atomic_load_n(&__self->cancel, __ATOMIC_RELAXED) & CANCEL_ASYNCHRONOUS)
        type = __cancel_set_type(PTHREAD_CANCEL_DEFERRED);
    upcalls_hold();
    if (!lock_try(&guard->header))
        __lock_wait(&guard->header, IL_FOREVER, IL_FUTEX_INHERIT);
    guard->cancel_type = type;
}

void __guard_leave(struct __guard *guard)
{
    int type = guard->cancel_type;
    lock_release(&guard->header);
    upcalls_release();
    if (type == PTHREAD_CANCEL_ASYNCHRONOUS)
        __cancel_set_type(type);
}
