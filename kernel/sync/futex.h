/* Futexes: a wait queue for any word of ring 3's memory. The lock itself lives in that word, and
 * the kernel is entered only to sleep and to wake. Words are aligned addresses below USER_END, in
 * the current address space. Level: epilogue, in a system call. */
#pragma once

#include "mem/user.h"
#include "sync/wait_queue.h"

/* Sleeps if the word still holds `expected`, else gives IL_CHANGED. `owner` is as for
 * il_futex_wait. May block. */
enum il_status futex_wait(user_address word, uint32_t expected, deadline_t deadline,
                          uint32_t owner);

/* Both give how many waiters they affected, up to `count`. They pause in a large crowd. */
int futex_wake(user_address word, uint32_t count);
int futex_requeue(user_address word, uint32_t count, user_address target, uint32_t owner);
