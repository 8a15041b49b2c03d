/* Running handlers. An upcall is the prologue: inside one of the library's critical sections it
 * only leaves a note, and the handler runs as an epilogue when that section is left. */
#include <string.h>

#include "../sync/guard.h"
#include "mask.h"
#include "upcall.h"

#define FAULTS (posix_bit(SIGILL) | posix_bit(SIGTRAP) | posix_bit(SIGFPE) | posix_bit(SIGSEGV))

enum { BY_SIGNAL = 128 };

static OWN stack_t other_stack;
static uint64_t interrupting; /* the signals for which siginterrupt was asked */

/* A copy of those of the server's actions that do no more than run a handler; for __library_guard.
 */
static struct sigaction actions[NSIG];
static uint64_t plainly_caught;

static bool is_on_other_stack(void)
{
    return (uintptr_t)__builtin_frame_address(0) - (uintptr_t)other_stack.ss_sp <
           other_stack.ss_size;
}

static stack_t describe_other_stack(void)
{
    return (stack_t){other_stack.ss_sp,
                     !other_stack.ss_size  ? SS_DISABLE
                     : is_on_other_stack() ? SS_ONSTACK
                                           : 0,
                     other_stack.ss_size};
}

/* Upcalls are held once. */
static void run_handler(const struct posix_delivery *delivery)
{
    const struct sigaction *action = &delivery->action;
    siginfo_t info = delivery->info;
    ucontext_t context = {.uc_sigmask = {__self->signal_mask}, .uc_stack = other_stack};
    __self->signal_mask |= blockable(&action->sa_mask);
    __upcall_is_pending |= delivery->must_ask_again;

    upcalls_release();
    enum interruption earlier = __interruption,
                      now = action->sa_flags & SA_RESTART ? BY_ANY_HANDLER : BY_PLAIN_HANDLER;
    bool moves = action->sa_flags & SA_ONSTACK && other_stack.ss_size && !is_on_other_stack();
    __call_handler(info.si_signo, &info, &context, action->sa_sigaction,
                   moves ? (char *)other_stack.ss_sp + other_stack.ss_size : NULL);
    upcalls_hold();

    __interruption = earlier > now ? earlier : now;
    __self->signal_mask = blockable(&context.uc_sigmask);
    __upcall_is_pending |= __self->told_mask != __self->signal_mask;
}

void __signals_take(void)
{
    unsigned held = __upcalls_held;
    do {
        __upcalls_held = 1;
        __upcall_is_pending = false;
        struct posix_delivery delivery;
        if (ASK(take_signal, &delivery) > 0)
            run_handler(&delivery);
        __upcalls_held = held;
    } while (__upcall_is_pending);
}

bool __signal_handle_at_once(const siginfo_t *info)
{
    if (__upcalls_held || !signal_is_valid(info->si_signo))
        return false;
    uint64_t bit = posix_bit(info->si_signo);
    upcalls_hold();
    __guard_enter(&__library_guard);
    struct posix_delivery delivery = {*info, actions[info->si_signo], false};
    bool can_run = bit & plainly_caught & ~__self->signal_mask && !__upcall_is_pending;
    delivery.must_ask_again =
        blockable(&delivery.action.sa_mask) & ~__self->signal_mask & ~plainly_caught;
    __guard_leave(&__library_guard);
    if (!(delivery.action.sa_flags & SA_NODEFER))
        delivery.action.sa_mask.__bits |= bit;
    if (can_run)
        run_handler(&delivery);
    upcalls_release();
    return can_run;
}

/* Without a handler that may run, the fault happens again, and this time the kernel reports it. */
static void take_fault(const struct il_upcall *upcall)
{
    struct posix_delivery delivery;
    unsigned held = __upcalls_held;
    __upcalls_held = 1;
    if (ASK(take_fault, upcall->fault - BY_SIGNAL, SEGV_MAPERR, upcall->address, &delivery) > 0)
        run_handler(&delivery);
    else if (upcall->fault == IL_EXIT_TRAP) /* which is over, and would not come again */
        il_process_exit(IL_EXIT_TRAP, true);
    else
        il_upcall_set(__upcall_entry, false);
    __upcalls_held = held + 1;
    upcalls_release();
}

/* A handler is no part of the cancellation point that it interrupts. A canceller who comes
 * meanwhile does not see us waiting, so we then interrupt ourselves in its place. */
static void take_during_wait(void)
{
    if (cancel_is_due(__atomic_fetch_and(&__self->cancel, ~CANCEL_WAITING, __ATOMIC_SEQ_CST))) {
        __atomic_fetch_or(&__self->cancel, CANCEL_WAITING, __ATOMIC_SEQ_CST);
        __upcall_is_pending = true;
        return;
    }
    __signals_take();
    if (cancel_is_due(__atomic_fetch_or(&__self->cancel, CANCEL_WAITING, __ATOMIC_SEQ_CST)))
        il_thread_interrupt(__self->handle, NULL);
}

void __upcall(const struct il_upcall *upcall, long *result)
{
    if (upcall->broke_wait && (int)*result == IL_INTERRUPTED)
        *result = IL_UPCALLED;
    if (upcall->fault)
        take_fault(upcall);
    else if (__upcalls_held || !__self)
        __upcall_is_pending = true;
    else if (__atomic_load_n(&__self->cancel, __ATOMIC_RELAXED) & CANCEL_WAITING)
        take_during_wait();
    else
        __signals_take();
}

/* abort lets a handler run, blocked or not, and ends the process if that returns. */
void __signals_abort(void)
{
    struct sigaction action;
    if (!__signals_are_on || ASK(sigaction, SIGABRT, NULL, &action) < 0 ||
        action.sa_handler == SIG_DFL)
        return;
    __self->signal_mask &= ~posix_bit(SIGABRT);
    ASK(kill, il_startup.process_id, __self_id, SIGABRT, SI_TKILL);
    __signals_take();
}

int sigaction(int number, const struct sigaction *action, struct sigaction *old)
{
    static bool catches_faults;
    if (!signal_is_valid(number))
        return fail(EINVAL);
    if (!action)
        return (int)DO(sigaction, number, NULL, old);
    __signals_begin();
    __guard_enter(&__library_guard);
    struct sigaction new = *action;
    catches_faults |= (posix_bit(number) & FAULTS) != 0;
    il_upcall_set(__upcall_entry, catches_faults);
    long result = ASK(sigaction, number, &new, old);
    if (result == 0) {
        bool is_plain = new.sa_handler != SIG_DFL &&new.sa_handler != SIG_IGN &&
                        !(new.sa_flags &SA_RESETHAND) &&
                        (number < SIGCONT || number > SIGTTOU); /* those also discard each other */
        actions[number] = new;
        plainly_caught = (plainly_caught & ~posix_bit(number)) | (is_plain ? posix_bit(number) : 0);
    }
    __guard_leave(&__library_guard);
    return (int)__posix_result(result);
}

static __sighandler_t install(int number, __sighandler_t handler, int flags)
{
    struct sigaction old, action = {.sa_handler = handler, .sa_flags = flags};
    if (handler == SIG_ERR)
        return fail(EINVAL), SIG_ERR;
    return sigaction(number, &action, &old) < 0 ? SIG_ERR : old.sa_handler;
}

/* As on Linux and BSD: the handler stays, and calls are restarted. */
__sighandler_t signal(int number, __sighandler_t handler)
{
    return install(number, handler,
                   signal_is_valid(number) && interrupting & posix_bit(number) ? 0 : SA_RESTART);
}

int siginterrupt(int number, int interrupts)
{
    struct sigaction action;
    if (sigaction(number, NULL, &action) < 0)
        return -1;
    interrupting =
        interrupts ? interrupting | posix_bit(number) : interrupting & ~posix_bit(number);
    action.sa_flags = interrupts ? action.sa_flags & ~SA_RESTART : action.sa_flags | SA_RESTART;
    return sigaction(number, &action, NULL);
}

int sigignore(int number)
{
    return install(number, SIG_IGN, 0) == SIG_ERR ? -1 : 0;
}

__sighandler_t sigset(int number, __sighandler_t handler)
{
    struct sigaction old;
    if (sigaction(number, NULL, &old) < 0 ||
        (handler != SIG_HOLD && install(number, handler, 0) == SIG_ERR))
        return SIG_ERR;
    sigset_t before;
    sigprocmask(handler == SIG_HOLD ? SIG_BLOCK : SIG_UNBLOCK, &(sigset_t){posix_bit(number)},
                &before);
    return before.__bits & posix_bit(number) ? SIG_HOLD : old.sa_handler;
}

int sigaltstack(const stack_t *stack, stack_t *old)
{
    stack_t before = describe_other_stack();
    if (stack && is_on_other_stack())
        return fail(EPERM);
    if (stack && stack->ss_flags != SS_DISABLE && (stack->ss_flags || stack->ss_size < MINSIGSTKSZ))
        return fail(stack->ss_flags ? EINVAL : ENOMEM);
    if (stack)
        other_stack = stack->ss_flags ? (stack_t){0} : *stack;
    if (old)
        *old = before;
    return 0;
}
