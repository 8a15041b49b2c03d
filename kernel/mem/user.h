/* The only way in which the kernel touches the caller's memory. An address is checked to lie in
 * ring 3's half; whether it is mapped the CPU finds out, and the page-fault handler then makes the
 * copy fail. Level: epilogue, in a system call. */
#pragma once

#include "arch/layout.h"
#include "arch/trap.h"
#include "lib/abi.h"

/* Not a pointer, so that it cannot be followed by mistake. */
typedef uintptr_t user_address;

/* In user_copy.asm. Both give IL_BAD_ADDRESS after a fault. */
enum il_status user_copy(uintptr_t to, uintptr_t from, size_t size);
long user_load_32(user_address address);

/* Only the start matters: a copy goes upward, and would fault on the unmapped pages from USER_END
 * on long before it came to the kernel's. */
static inline bool is_user_address(user_address address)
{
    return address / USER_END == 0;
}

static inline enum il_status copy_from_user(void *to, user_address from, size_t size)
{
    return is_user_address(from) ? user_copy((uintptr_t)to, from, size) : IL_BAD_ADDRESS;
}

static inline enum il_status copy_to_user(user_address to, const void *from, size_t size)
{
    return is_user_address(to) ? user_copy(to, (uintptr_t)from, size) : IL_BAD_ADDRESS;
}

/* Copies a string, cut to fit. Address 0 stands for the empty one. */
enum il_status copy_text_from_user(char *to, user_address from, size_t size);

/* If one of the copies caused this page fault, deals with it and gives true. */
bool user_copy_recover(struct trap_frame *frame, uintptr_t address);
