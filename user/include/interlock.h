/* The kernel's own interface. Unless it says otherwise, each function is one system call, and gives
 * zero or more on success and a negative enum il_status on failure. A deadline is absolute:
 * il_now() + delay, IL_FOREVER, or IL_NO_WAIT for a try. */
#pragma once

#include "../../lib/abi.h"

/* What a program is handed at its start. Its parent's further handles follow. */
enum { IL_STDIN, IL_STDOUT, IL_STDERR, IL_NAMES, IL_FIRST_HANDED };

/* ---- Without a system call ---- */

extern struct il_start il_startup;
il_time il_now(void);
const char *il_status_text(long status);

/* Belongs in every spin loop: an emulated CPU may otherwise starve the one that it waits for. */
void il_pause(void);

/* Gives 1 under `interlock explore` and --replay, where a program should choose small sizes. */
int il_exploring(void);

/* ---- Handles ---- */

int il_close(il_handle handle);
il_handle il_duplicate(il_handle handle);
int il_same_object(il_handle one, il_handle other); /* 1 if both are handles to it, else 0 */

/* Waits for one handle and takes it: a semaphore's or interrupt's unit, a mutex, an automatic
 * event, a timer's expiry. A thread or process is ready once it has ended, a mailbox end while it
 * can be used without blocking; from those nothing is taken. */
int il_wait(il_handle handle, il_time deadline);

/* Takes the first handle that is ready, and stores its place in *index, even if its owner died. */
int il_wait_any(const il_handle *handles, size_t count, il_time deadline, size_t *index);

/* Takes all at once, or none. An object that is named twice gives IL_INVALID. */
int il_wait_all(const il_handle *handles, size_t count, il_time deadline);

/* ---- Semaphores and mutexes: handed to waiters by priority, then in order of arrival ---- */

il_handle il_semaphore_create(const char *name, unsigned value);
int il_semaphore_down(il_handle semaphore);
int il_semaphore_down_until(il_handle semaphore, il_time deadline);
int il_semaphore_up(il_handle semaphore);
int il_semaphore_value(il_handle semaphore);

/* Flags: IL_MUTEX_RECURSIVE, IL_MUTEX_NO_INHERITANCE. */
il_handle il_mutex_create(const char *name, unsigned flags);
int il_mutex_lock(il_handle mutex);
int il_mutex_lock_until(il_handle mutex, il_time deadline);
int il_mutex_unlock(il_handle mutex);

/* ---- Events and timers: wait for them with il_wait and its kin ---- */

/* A manual event stays set until it is reset; an automatic one lets one waiter through. */
il_handle il_event_create(const char *name, unsigned flags);
int il_event_set(il_handle event);
int il_event_reset(il_handle event);

/* Expires at `first`, then every `period` unless that is 0. IL_FOREVER stops the timer. */
il_handle il_timer_create(const char *name);
int il_timer_set(il_handle timer, il_time first, il_time period);

/* ---- Futexes; they work across processes when the word lies in shared memory ---- */

/* Sleeps if *word is `expected`, else gives IL_CHANGED. `owner` is 0, or the id of the thread that
 * holds the lock, optionally with IL_FUTEX_INHERIT; deadlock reports and inheritance follow it. */
int il_futex_wait(const void *word, uint32_t expected, il_time deadline, uint32_t owner);

/* Wakes up to `count` waiters and gives their number. If the futex has an owner, those left behind
 * now wait for the thread that was woken. `word` is never read, so it may be freed already. */
int il_futex_wake(const void *word, uint32_t count);

/* Moves up to `count` waiters, still asleep, from `word` to `target`, which `owner` holds; gives
 * their number. Neither word is read. */
int il_futex_requeue(const void *word, uint32_t count, const void *target, uint32_t owner);

/* ---- Messages ---- */

/* When the last handle to one end is closed, the other end gives IL_PEER_GONE (the receiving end
 * after its last message). A receiving end can be handed to a child but cannot go in a message. */
int il_mailbox_create(const char *name, unsigned capacity, struct il_mailbox *ends);
int il_send(il_handle send_end, const struct il_message *message, il_time deadline);
int il_receive(il_handle receive_end, struct il_message *message, il_time deadline);

/* Sends *message, waits for the reply and stores it in *message. */
int il_call(il_handle send_end, struct il_message *message, il_time deadline);

/* Answers a call and closes `reply`. IL_PEER_GONE means that the caller no longer waits. */
int il_reply(il_handle reply, const struct il_message *message);

/* A server's loop in one system call. A caller that no longer waits is no error here. */
int il_reply_and_receive(il_handle reply, il_handle receive_end, struct il_message *message,
                         il_time deadline);

/* ---- Memory ---- */

/* Sizes are rounded up to whole pages. */

/* Maps zeroed pages with an unmapped page below them, and gives their address. With
 * IL_MEMORY_ON_DEMAND, meant for stacks, a page gets its frame when it is first touched. */
long il_memory_map(size_t size, unsigned flags);

/* Unmaps any whole pages of earlier mappings. Their addresses are never used again. */
int il_memory_unmap(void *address, size_t size);

il_handle il_shared_create(const char *name, size_t size);
long il_shared_map(il_handle shared);
/* Memory that is too short for the part grows. */
long il_shared_map_part(il_handle shared, size_t offset, size_t size);
/* In place of whole pages of the program's own data, while it has one thread. */
long il_shared_map_over(il_handle shared, void *data, size_t size);
/* For whole pages of earlier mappings. */
int il_memory_protect(void *address, size_t size, enum il_access access);

/* ---- Threads. Programs use <pthread.h>, which also gives each a stack and TLS ---- */

il_handle il_thread_create(const struct il_thread_options *options);
_Noreturn void il_thread_exit(void); /* the last thread ends its process with status 0 */
il_handle il_thread_self(void);      /* no system call; do not close it */
uint32_t il_thread_id(void);         /* no system call */
int il_yield(void);
int il_sleep_until(il_time deadline);
int il_sleep(il_time duration);

/* Makes the thread's present wait, or else its next one that blocks, give IL_INTERRUPTED. If
 * `divert` is not NULL, the thread instead drops what it does and calls that, never to return. */
int il_thread_interrupt(il_handle thread, void (*divert)(void));
int il_thread_set_priority(il_handle thread, int priority, enum il_policy policy);
int il_thread_set_affinity(il_handle thread, uint32_t cpus);
int il_thread_set_name(il_handle thread, const char *name);
int il_thread_set_tls(void *tls);
int il_thread_info(il_handle thread, struct il_thread_info *info);

/* ---- Processes ---- */

il_handle il_process_create(const struct il_process_options *options);

/* Starts `program` (il_startup.program is this one) with our streams and name server. The child
 * finds `handles` at IL_FIRST_HANDED and up. `argv` ends with NULL. */
il_handle il_spawn(const char *program, const char *const argv[], const il_handle *handles,
                   size_t count);

/* The same, but `handles` is all that the child gets, from 0 up, and IL_SPAWN_ flags apply. */
il_handle il_spawn_with(const char *program, const char *const argv[], const il_handle *handles,
                        size_t count, unsigned flags);

/* Waits for the process to end, closes the handle and gives the exit status. */
int il_join(il_handle process);

/* IL_EXIT_ABORT with `report` set is how abort() gets its backtrace. */
_Noreturn void il_process_exit(int status, int report);
/* A job's first process takes the job with it, unless the status has IL_KILL_ALONE. */
int il_process_kill(il_handle process, int status);

/* IL_NO_HANDLE stands for the calling process. */
int il_process_info(il_handle process, struct il_process_info *info);

/* ---- What POSIX is made of. Programs use fork and signals instead ---- */

/* Makes a process with a copy of our memory and handles, and one thread, whose argument is its own
 * handle. Shared memory stays shared. A job lasts as long as a copy of its first process does. */
il_handle il_process_copy(const struct il_thread_options *options);
/* Suspensions nest. */
int il_process_suspend(il_handle process, int is_suspended);
/* An upcall enters `entry` with a struct il_upcall on top of the stack, and the other registers as
 * they were. A fault makes one too, if it is to be caught. */
int il_upcall_set(void (*entry)(void), int catches_faults);
/* It breaks the thread's wait, except in an il_call without a deadline. */
int il_process_upcall(il_handle process, uint32_t thread_id);

/* These are for servers alone. */

/* Gives the id of the process's job. At its end a struct il_obituary is sent, which holds the job.
 */
int il_process_watch(il_handle process, il_handle send_end);
/* A job that is held does not count as deadlocked. Holds nest. */
int il_process_hold(il_handle job, int is_held);
/* Copy up to IL_TRANSFER_SIZE bytes of a caller's memory, for as long as it waits. */
int il_caller_read(il_handle reply, uintptr_t from, void *to, size_t size);
int il_caller_write(il_handle reply, uintptr_t to, const void *from, size_t size);
/* Tells reports, ps, gdb and the trace what the caller "waits", and who could end that. */
int il_caller_describe(il_handle reply, const char *text, enum il_waker waker);

/* ---- Streams and names: calls to the servers ---- */

/* Writes all of it, or fails. Up to IL_MESSAGE_SIZE bytes are written in one piece. */
long il_stream_write(il_handle stream, const void *data, size_t size);

/* Gives at least one byte, or 0 at the end of the input. */
long il_stream_read(il_handle stream, void *data, size_t size, il_time deadline);

/* Gives 1 if the stream leads to a person's terminal, else 0. */
int il_stream_is_terminal(il_handle stream);

/* Gives a handle that is ready, for il_wait_any, once il_stream_read would not block. */
il_handle il_stream_watch(il_handle stream);

/* Names have fewer than IL_NAME_LIMIT bytes. Publishing a name that is taken gives IL_BUSY. */
enum { IL_NAME_LIMIT = 256 };
int il_name_publish(const char *name, il_handle handle);
il_handle il_name_open(const char *name);
int il_name_remove(const char *name);

/* ---- The machine ---- */

/* Copies from a boot module and gives the number of bytes. */
long il_module_read(const char *name, size_t offset, void *data, size_t size);

/* Writes one line, of less than IL_LOG_SIZE bytes, to the kernel's log. */
int il_log(const char *line);
int il_system_info(struct il_system_info *info);

/* These need the system handle. `interlock run --system` hands it over as IL_FIRST_HANDED. */

/* Describes the first thread in slot `slot` or above, and gives the slot after it. */
int il_system_thread(il_handle system, unsigned slot, struct il_thread_info *info);
il_handle il_system_process(il_handle system, uint32_t process_id);
il_handle il_system_interrupt(il_handle system, unsigned isa_line); /* acts as a semaphore */
il_handle il_system_ports(il_handle system, unsigned first, unsigned count);
il_handle il_system_screen(il_handle system, struct il_screen *screen); /* shared memory */

/* A device's memory, as shared memory. */
il_handle il_system_memory(il_handle system, uint64_t address, size_t size);
/* For tests: the kernel's nth allocation from now fails (0: none). Gives what was left of the
 * previous count. */
int il_system_fail_allocation(il_handle system, unsigned nth);
int il_system_shutdown(il_handle system, int status);

int il_port_read(il_handle ports, unsigned port);
int il_port_write(il_handle ports, unsigned port, uint8_t value);
