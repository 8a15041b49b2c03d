/* Sets of signals, blocking them, and waiting for them. */
#include "mask.h"

#include <setjmp.h>

#include "../sync/deadline.h"
#include "../sync/guard.h"

bool __signals_are_on;

void __signals_add_thread(const struct thread *thread)
{
    uint32_t id = __thread_id_of(thread);
    if (id)
        ASK(add_thread, id, thread->signal_mask);
}

void __signals_begin(void)
{
    if (__atomic_load_n(&__signals_are_on, __ATOMIC_ACQUIRE))
        return;
    __guard_enter(&__threads_guard);
    for (const struct thread *thread = &__main_thread; thread; thread = thread->next_ever)
        __signals_add_thread(thread);
    __atomic_store_n(&__signals_are_on, true, __ATOMIC_RELEASE);
    __guard_leave(&__threads_guard);
}

int sigemptyset(sigset_t *set)
{
    set->__bits = 0;
    return 0;
}

int sigfillset(sigset_t *set)
{
    set->__bits = ~RESERVED_SIGNALS;
    return 0;
}

int sigaddset(sigset_t *set, int number)
{
    if (!signal_is_valid(number))
        return fail(EINVAL);
    set->__bits |= posix_bit(number);
    return 0;
}

int sigdelset(sigset_t *set, int number)
{
    if (!signal_is_valid(number))
        return fail(EINVAL);
    set->__bits &= ~posix_bit(number);
    return 0;
}

int sigismember(const sigset_t *set, int number)
{
    return number > 0 && number < NSIG ? (set->__bits & posix_bit(number)) != 0 : fail(EINVAL);
}

int pthread_sigmask(int how, const sigset_t *set, sigset_t *old)
{
    uint64_t before = __self->signal_mask, bits = set ? blockable(set) : 0;
    if (set && how != SIG_BLOCK && how != SIG_UNBLOCK && how != SIG_SETMASK)
        return EINVAL;
    if (old)
        old->__bits = before;
    if (set) {
        __signals_begin();
        tell_mask(how == SIG_BLOCK ? before | bits : how == SIG_UNBLOCK ? before & ~bits : bits);
    }
    return 0;
}

int sigprocmask(int how, const sigset_t *set, sigset_t *old)
{
    return fail_if(pthread_sigmask(how, set, old));
}

int sighold(int number)
{
    return signal_is_valid(number) ? sigprocmask(SIG_BLOCK, &(sigset_t){posix_bit(number)}, NULL)
                                   : fail(EINVAL);
}

int sigrelse(int number)
{
    return signal_is_valid(number) ? sigprocmask(SIG_UNBLOCK, &(sigset_t){posix_bit(number)}, NULL)
                                   : fail(EINVAL);
}

int sigpending(sigset_t *set)
{
    return (int)DO(sigpending, set);
}

/* Unblocking and sleeping are one step, since the new mask travels with the request to sleep. That
 * is why this cannot lose a signal, as sigprocmask and then pause can. */
int sigsuspend(const sigset_t *set)
{
    upcalls_hold();
    uint64_t usual = __self->signal_mask;
    __self->signal_mask = blockable(set);
    long result = __posix_wait(&(struct posix_call){REQUEST(sigsuspend, 0)}, BY_ANY_HANDLER, true);
    tell_mask(usual);
    upcalls_release();
    return (int)__posix_result(result);
}

int sigpause(int number)
{
    return signal_is_valid(number)
               ? sigsuspend(&(sigset_t){__self->signal_mask & ~posix_bit(number)})
               : fail(EINVAL);
}

int sigtimedwait(const sigset_t *set, siginfo_t *info, const struct timespec *duration)
{
    il_time deadline = duration ? __deadline_after(duration) : IL_FOREVER;
    struct posix_call call = {
        REQUEST(sigwait, blockable(set), info, deadline == BAD_DEADLINE ? IL_NO_WAIT : deadline)};
    __signals_begin();
    long result = __posix_wait(&call, BY_ANY_HANDLER, true);
    if (result > 0 && info && info->si_code == SI_TKILL)
        info->si_code = SI_USER;
    return (int)__posix_result(result != -ETIMEDOUT       ? result
                               : deadline == BAD_DEADLINE ? -EINVAL
                                                          : -EAGAIN);
}

int sigwaitinfo(const sigset_t *set, siginfo_t *info)
{
    return sigtimedwait(set, info, NULL);
}

int sigwait(const sigset_t *set, int *number)
{
    int result, saved = errno;
    do
        result = sigtimedwait(set, NULL, NULL);
    while (result < 0 && errno == EINTR);
    int error = result < 0 ? errno : 0;
    errno = saved;
    if (!error && number)
        *number = result;
    return error;
}

enum { HAS_MASK = 8, MASK };

long *__save_mask(sigjmp_buf place, int saves_mask)
{
    place[HAS_MASK] = saves_mask;
    place[MASK] = (long)__self->signal_mask;
    return place;
}

_Noreturn void siglongjmp(sigjmp_buf place, int value)
{
    if (place[HAS_MASK] && __self->signal_mask != (uint64_t)place[MASK])
        tell_mask(place[MASK]);
    longjmp(place, value);
}
