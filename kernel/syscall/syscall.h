/* The system calls. Each sys_ function checks all of its arguments, then acts; <interlock.h> says
 * what it does. Level: epilogue. They may block. */
#pragma once

#include "mem/user.h"
#include "object/process.h"

/* The right to make device handles, to see and kill any process, and to end the run. */
extern const struct object_type system_type;

/* Level: boot, on each CPU. */
void syscall_init(void);

/* Declares `variable`, a `c_type *`, for the caller's handle, or returns the error. */
#define LOOK_UP(c_type, variable, handle, object_type)                                             \
    c_type *variable = (c_type *)handle_find(&current_process()->handles, handle);                 \
    if (unlikely(!variable || ((struct object *)variable)->type != (object_type)))                 \
    return variable ? IL_WRONG_TYPE : IL_BAD_HANDLE

/* Names a new object and gives the caller a handle to it. NULL gives IL_NO_MEMORY. */
long syscall_give(struct object *object, user_address name, user_address made_at);

/* In another process than the caller's, the thread's argument is its own handle. */
long syscall_start_thread(struct process *process, user_address options_at);

long sys_close(il_handle handle);
long syscall_find_module(user_address name, const struct module **module);
void syscall_describe_thread(const struct user_thread *user, struct il_thread_info *info);
