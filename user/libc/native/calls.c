/* The system calls, a function each. */
#include <interlock.h>

/* The kernel keeps what a C function keeps, and the compiler knows what that is because each of
 * these is called as one. `memory` orders our loads and stores around the call. */
static inline __attribute__((always_inline)) long enter(long number, long a, long b, long c, long d)
{
    register long r10 __asm__("r10") = d;
    __asm__ volatile("syscall"
                     : "+a"(number), "+D"(a), "+S"(b), "+d"(c), "+r"(r10)
                     :
                     : "rcx", "r8", "r9", "r11", "memory", "cc", "xmm0", "xmm1", "xmm2", "xmm3",
                       "xmm4", "xmm5", "xmm6", "xmm7", "xmm8", "xmm9", "xmm10", "xmm11", "xmm12",
                       "xmm13", "xmm14", "xmm15");
    return number;
}

/* An argument that the call does not have: whatever is in its register. */
static inline long any(void)
{
    long value;
    __asm__ volatile("" : "=r"(value));
    return value;
}

#define PADDED(number, a, b, c, d, ...) enter(number, (long)(a), (long)(b), (long)(c), (long)(d))
#define CALL(name, ...) PADDED(IL_CALL_##name, __VA_ARGS__, any(), any(), any(), 0)

/* Lets a deadlock report say where an object was made or taken. */
#define CALLER __builtin_return_address(0)

int il_close(il_handle handle)
{
    return (int)CALL(close, handle);
}

il_handle il_duplicate(il_handle handle)
{
    return (il_handle)CALL(duplicate, handle);
}

int il_same_object(il_handle one, il_handle other)
{
    return (int)CALL(same_object, one, other);
}

int il_wait_any(const il_handle *handles, size_t count, il_time deadline, size_t *index)
{
    return (int)CALL(wait_any, handles, count, deadline, index);
}

int il_wait_all(const il_handle *handles, size_t count, il_time deadline)
{
    return (int)CALL(wait_all, handles, count, deadline);
}

il_handle il_semaphore_create(const char *name, unsigned value)
{
    return (il_handle)CALL(semaphore_create, name, value, CALLER);
}

int il_semaphore_down(il_handle semaphore)
{
    return (int)CALL(semaphore_down, semaphore, IL_FOREVER);
}

int il_semaphore_down_until(il_handle semaphore, il_time deadline)
{
    return (int)CALL(semaphore_down, semaphore, deadline);
}

int il_semaphore_up(il_handle semaphore)
{
    return (int)CALL(semaphore_up, semaphore);
}

int il_semaphore_value(il_handle semaphore)
{
    return (int)CALL(semaphore_value, semaphore);
}

il_handle il_mutex_create(const char *name, unsigned flags)
{
    return (il_handle)CALL(mutex_create, name, flags, CALLER);
}

int il_mutex_lock(il_handle mutex)
{
    return (int)CALL(mutex_lock, mutex, IL_FOREVER, CALLER);
}

int il_mutex_lock_until(il_handle mutex, il_time deadline)
{
    return (int)CALL(mutex_lock, mutex, deadline, CALLER);
}

int il_mutex_unlock(il_handle mutex)
{
    return (int)CALL(mutex_unlock, mutex);
}

il_handle il_event_create(const char *name, unsigned flags)
{
    return (il_handle)CALL(event_create, name, flags, CALLER);
}

int il_event_set(il_handle event)
{
    return (int)CALL(event_set, event);
}

int il_event_reset(il_handle event)
{
    return (int)CALL(event_reset, event);
}

il_handle il_timer_create(const char *name)
{
    return (il_handle)CALL(timer_create, name, CALLER);
}

int il_timer_set(il_handle timer, il_time first, il_time period)
{
    return (int)CALL(timer_set, timer, first, period);
}

int il_futex_wait(const void *word, uint32_t expected, il_time deadline, uint32_t owner)
{
    return (int)CALL(futex_wait, word, expected, deadline, owner);
}

int il_futex_wake(const void *word, uint32_t count)
{
    return (int)CALL(futex_wake, word, count);
}

int il_futex_requeue(const void *word, uint32_t count, const void *target, uint32_t owner)
{
    return (int)CALL(futex_requeue, word, count, target, owner);
}

int il_mailbox_create(const char *name, unsigned capacity, struct il_mailbox *ends)
{
    return (int)CALL(mailbox_create, name, capacity, ends, CALLER);
}

int il_send(il_handle send_end, const struct il_message *message, il_time deadline)
{
    return (int)CALL(send, send_end, message, deadline);
}

int il_receive(il_handle receive_end, struct il_message *message, il_time deadline)
{
    return (int)CALL(receive, receive_end, message, deadline);
}

int il_call(il_handle send_end, struct il_message *message, il_time deadline)
{
    return (int)CALL(call, send_end, message, deadline);
}

int il_reply(il_handle reply, const struct il_message *message)
{
    return (int)CALL(reply, reply, message);
}

int il_reply_and_receive(il_handle reply, il_handle receive_end, struct il_message *message,
                         il_time deadline)
{
    return (int)CALL(reply_and_receive, reply, receive_end, message, deadline);
}

long il_memory_map(size_t size, unsigned flags)
{
    return CALL(memory_map, size, flags);
}

int il_memory_unmap(void *address, size_t size)
{
    return (int)CALL(memory_unmap, address, size);
}

il_handle il_shared_create(const char *name, size_t size)
{
    return (il_handle)CALL(shared_create, name, size);
}

long il_shared_map(il_handle shared)
{
    return CALL(shared_map, shared);
}

il_handle il_thread_create(const struct il_thread_options *options)
{
    return (il_handle)CALL(thread_create, options);
}

_Noreturn void il_thread_exit(void)
{
    CALL(thread_exit, 0);
    __builtin_trap();
}

int il_yield(void)
{
    return (int)CALL(yield, any());
}

int il_sleep_until(il_time deadline)
{
    return (int)CALL(sleep_until, deadline);
}

int il_thread_interrupt(il_handle thread, void (*divert)(void))
{
    return (int)CALL(thread_interrupt, thread, divert);
}

int il_thread_set_priority(il_handle thread, int priority, enum il_policy policy)
{
    return (int)CALL(thread_set_priority, thread, priority, policy);
}

int il_thread_set_affinity(il_handle thread, uint32_t cpus)
{
    return (int)CALL(thread_set_affinity, thread, cpus);
}

int il_thread_set_name(il_handle thread, const char *name)
{
    return (int)CALL(thread_set_name, thread, name);
}

int il_thread_set_tls(void *tls)
{
    return (int)CALL(thread_set_tls, tls);
}

int il_thread_info(il_handle thread, struct il_thread_info *info)
{
    return (int)CALL(thread_info, thread, info);
}

il_handle il_process_create(const struct il_process_options *options)
{
    return (il_handle)CALL(process_create, options);
}

_Noreturn void il_process_exit(int status, int report)
{
    CALL(process_exit, status, report);
    __builtin_trap();
}

int il_process_kill(il_handle process, int status)
{
    return (int)CALL(process_kill, process, status);
}

int il_process_info(il_handle process, struct il_process_info *info)
{
    return (int)CALL(process_info, process, info);
}

long il_module_read(const char *name, size_t offset, void *data, size_t size)
{
    return CALL(module_read, name, offset, data, size);
}

int il_log(const char *line)
{
    return (int)CALL(log, line);
}

int il_system_info(struct il_system_info *info)
{
    return (int)CALL(system_info, info);
}

int il_system_thread(il_handle system, unsigned slot, struct il_thread_info *info)
{
    return (int)CALL(system_thread, system, slot, info);
}

il_handle il_system_process(il_handle system, uint32_t process_id)
{
    return (il_handle)CALL(system_process, system, process_id);
}

il_handle il_system_interrupt(il_handle system, unsigned isa_line)
{
    return (il_handle)CALL(system_interrupt, system, isa_line);
}

il_handle il_system_ports(il_handle system, unsigned first, unsigned count)
{
    return (il_handle)CALL(system_ports, system, first, count);
}

il_handle il_system_screen(il_handle system, struct il_screen *screen)
{
    return (il_handle)CALL(system_screen, system, screen);
}

int il_system_fail_allocation(il_handle system, unsigned nth)
{
    return (int)CALL(system_fail_allocation, system, nth);
}

int il_system_shutdown(il_handle system, int status)
{
    return (int)CALL(system_shutdown, system, status);
}

int il_port_read(il_handle ports, unsigned port)
{
    return (int)CALL(port_read, ports, port);
}

int il_port_write(il_handle ports, unsigned port, uint8_t value)
{
    return (int)CALL(port_write, ports, port, value);
}

il_handle il_process_copy(const struct il_thread_options *options)
{
    return (il_handle)CALL(process_copy, options);
}

int il_process_watch(il_handle process, il_handle send_end)
{
    return (int)CALL(process_watch, process, send_end);
}

int il_process_suspend(il_handle process, int is_suspended)
{
    return (int)CALL(process_suspend, process, is_suspended);
}

int il_process_upcall(il_handle process, uint32_t thread_id)
{
    return (int)CALL(process_upcall, process, thread_id);
}

int il_process_hold(il_handle job, int is_held)
{
    return (int)CALL(process_hold, job, is_held);
}

int il_upcall_set(void (*entry)(void), int catches_faults)
{
    return (int)CALL(upcall_set, entry, catches_faults);
}

int il_caller_read(il_handle reply, uintptr_t from, void *to, size_t size)
{
    return (int)CALL(caller_read, reply, from, to, size);
}

int il_caller_write(il_handle reply, uintptr_t to, const void *from, size_t size)
{
    return (int)CALL(caller_write, reply, to, from, size);
}

int il_caller_describe(il_handle reply, const char *text, enum il_waker waker)
{
    return (int)CALL(caller_describe, reply, text, waker);
}

long il_shared_map_part(il_handle shared, size_t offset, size_t size)
{
    return CALL(shared_map_part, shared, offset, size);
}

long il_shared_map_over(il_handle shared, void *data, size_t size)
{
    return CALL(shared_map_over, shared, data, size);
}

int il_memory_protect(void *address, size_t size, enum il_access access)
{
    return (int)CALL(memory_protect, address, size, access);
}

il_handle il_system_memory(il_handle system, uint64_t address, size_t size)
{
    return (il_handle)CALL(system_memory, system, address, size);
}
