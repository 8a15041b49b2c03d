/* One function for each entry of IL_CALLS. */
#pragma once

#include "syscall/syscall.h"

/* handles.c */
long sys_close(il_handle handle);
long sys_duplicate(il_handle handle);
long sys_wait_any(user_address handles, size_t count, deadline_t deadline, user_address index_at);
long sys_wait_all(user_address handles, size_t count, deadline_t deadline);

/* synchronization.c */
long sys_futex_wait(user_address word, uint32_t expected, deadline_t deadline, uint32_t owner);
long sys_futex_wake(user_address word, uint32_t count);
long sys_futex_requeue(user_address word, uint32_t count, user_address target, uint32_t owner);
long sys_semaphore_create(user_address name, unsigned value, user_address caller);
long sys_semaphore_down(il_handle handle, deadline_t deadline);
long sys_semaphore_up(il_handle handle);
long sys_semaphore_value(il_handle handle);
long sys_mutex_create(user_address name, unsigned flags, user_address caller);
long sys_mutex_lock(il_handle handle, deadline_t deadline, user_address caller);
long sys_mutex_unlock(il_handle handle);
long sys_event_create(user_address name, unsigned flags, user_address caller);
long sys_event_set(il_handle handle);
long sys_event_reset(il_handle handle);
long sys_timer_create(user_address name, user_address caller);
long sys_timer_set(il_handle handle, deadline_t first, il_time period);

/* messages.c */
long sys_mailbox_create(user_address name, unsigned capacity, user_address ends_at,
                        user_address caller);
long sys_send(il_handle handle, user_address message, deadline_t deadline);
long sys_receive(il_handle handle, user_address message, deadline_t deadline);
long sys_call(il_handle handle, user_address message, deadline_t deadline);
long sys_reply(il_handle handle, user_address message);
long sys_reply_and_receive(il_handle reply, il_handle receive_end, user_address message,
                           deadline_t deadline);

/* memory.c */
long sys_memory_map(size_t size, unsigned flags);
long sys_memory_unmap(user_address start, size_t size);
long sys_shared_create(user_address name, size_t size);
long sys_shared_map(il_handle handle);
long sys_module_read(user_address name, size_t offset, user_address to, size_t size);

/* threads.c */
long sys_yield(void);
long sys_sleep_until(deadline_t deadline);
long sys_thread_create(user_address options_at);
long sys_thread_exit(void);
long sys_thread_interrupt(il_handle handle, user_address divert);
long sys_thread_set_priority(il_handle handle, int priority, enum il_policy policy);
long sys_thread_set_affinity(il_handle handle, uint32_t affinity);
long sys_thread_set_name(il_handle handle, user_address name_at);
long sys_thread_set_tls(user_address tls);
long sys_thread_info(il_handle handle, user_address info_at);

/* processes.c */
long sys_process_create(user_address options_at);
long sys_process_exit(int status, int report);
long sys_process_kill(il_handle handle, int status);
long sys_process_info(il_handle handle, user_address info_at);

/* system.c */
long sys_log(user_address line_at);
long sys_system_info(user_address info_at);
long sys_system_thread(il_handle system, unsigned slot, user_address info_at);
long sys_system_process(il_handle system, uint32_t id);
long sys_system_interrupt(il_handle system, unsigned line);
long sys_system_ports(il_handle system, unsigned first, unsigned count);
long sys_system_screen(il_handle system, user_address screen_at);
long sys_system_fail_allocation(il_handle system, unsigned nth);
long sys_system_shutdown(il_handle system, int status);
long sys_port_read(il_handle ports, unsigned port);
long sys_port_write(il_handle ports, unsigned port, unsigned value);
