/* What lies where in every address space. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "lib/abi.h"

#define PAGE_SIZE 4096UL
#define GIB (1UL << 30)

#define USER_IMAGE_START 0x0000000000010000UL   /* the program */
#define USER_PRIVATE_START 0x0000100000000000UL /* stacks and heap */
#define USER_SHARED_START IL_SHARED_START
#define USER_END 0x0000400000000000UL /* well below the non-canonical addresses: see sysret */

#define DIRECT_MAP 0xffff800000000000UL /* all of physical memory */
#define KERNEL_STACKS 0xffffff0000000000UL
#define KERNEL_BASE 0xffffffff80000000UL /* the kernel's image */

/* The image's parts, in this order; see linker.ld. */
extern const char text_start[], rodata_start[], data_start[], data_end[];
extern const char boot_stack[], boot_stack_top[];

typedef uint64_t physical_t;

static inline uintptr_t page_round_down(uintptr_t address)
{
    return address & ~(PAGE_SIZE - 1);
}

static inline uintptr_t page_round_up(uintptr_t address)
{
    return page_round_down(address + PAGE_SIZE - 1);
}

static inline void *physical_to_pointer(physical_t address)
{
    return (void *)(DIRECT_MAP + address);
}

static inline physical_t pointer_to_physical(const void *pointer)
{
    return (uintptr_t)pointer - DIRECT_MAP;
}
