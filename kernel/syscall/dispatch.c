/* From a call's number to its function, under the guard. */
#include "sync/preemption.h"
#include "syscall/syscall.h"

/* Declared without parameters: they travel in registers, and each function reads those it wants. */
#define DECLARE(number, name) long sys_##name();
#define ENTRY(number, name) [number] = (call *)(void *)sys_##name,
IL_CALLS(DECLARE)
typedef long call(long, long, long, long);
static call *const calls[IL_CALL_COUNT] = {IL_CALLS(ENTRY)};

void syscall_entry(void);

/* Called by syscall_entry. */
__attribute__((used)) FAST long syscall_dispatch(long first, long second, long third, long fourth,
                                                 unsigned long number)
{
    guard_enter_politely();
    current_user_thread()->system_calls++;
    long result = unlikely(number >= IL_CALL_COUNT) ? IL_NO_SUCH_CALL
                                                    : calls[number](first, second, third, fourth);
    guard_leave_masked();
    return unlikely(current_user_thread()->is_recalled) ? user_thread_obey_recall(result) : result;
}

void syscall_init(void)
{
    cpu_set_syscall_entry(syscall_entry);
    trap_before_ring3 = user_thread_heed_recall;
}
