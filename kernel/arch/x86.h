/* Single instructions that C lacks. Level: any. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "arch/macros.h"

enum { FLAG_INTERRUPTS = 1 << 9 };

/* "memory" keeps the compiler from moving loads and stores out of the section. */
static inline void interrupts_disable(void)
{
    __asm__ volatile("cli" ::: "memory");
}

static inline void interrupts_enable(void)
{
    __asm__ volatile("sti" ::: "memory");
}

static inline bool interrupts_are_enabled(void)
{
    uint64_t flags;
    __asm__ volatile("pushf; pop %0" : "=r"(flags));
    return flags & FLAG_INTERRUPTS;
}

/* Belongs in every spin loop: an emulator that runs the CPUs in turn moves on to the next here. */
static inline void cpu_pause(void)
{
    __asm__ volatile("pause" ::: "memory");
}

static inline void cpu_halt(void)
{
    __asm__ volatile("hlt" ::: "memory");
}

static inline uint8_t port_read(uint16_t port)
{
    uint8_t value;
    __asm__ volatile("inb %1, %0" : "=a"(value) : "Nd"(port));
    return value;
}

static inline uint32_t port_read_32(uint16_t port)
{
    uint32_t value;
    __asm__ volatile("inl %1, %0" : "=a"(value) : "Nd"(port));
    return value;
}

static inline void port_write(uint16_t port, uint8_t value)
{
    __asm__ volatile("outb %0, %1" : : "a"(value), "Nd"(port));
}

#define MSR_APIC_BASE 0x1b
#define MSR_STAR 0xc0000081
#define MSR_LSTAR 0xc0000082
#define MSR_FLAG_MASK 0xc0000084
#define MSR_FS_BASE 0xc0000100
#define MSR_GS_BASE 0xc0000101

static inline uint32_t msr_read_low(uint32_t msr)
{
    uint32_t low;
    __asm__ volatile("rdmsr" : "=a"(low) : "c"(msr) : "rdx");
    return low;
}

static inline void msr_write(uint32_t msr, uint64_t value)
{
    __asm__ volatile("wrmsr" : : "c"(msr), "a"(value), "d"(value >> 32) : "memory");
}

static inline void page_table_load(uint64_t root)
{
    __asm__ volatile("mov %0, %%cr3" : : "r"(root) : "memory");
}

static inline uintptr_t page_fault_address(void)
{
    uintptr_t address;
    __asm__ volatile("mov %%cr2, %0" : "=r"(address));
    return address;
}

/* How many words, from the first on, are equal to it; `most` is not 0. */
static inline uint64_t words_alike(const uint64_t *words, uint64_t most)
{
    uint64_t left = most;
    bool differs;
    __asm__("repe scasq" : "+D"(words), "+c"(left), "=@ccne"(differs) : "a"(*words) : "memory");
    return most - left - differs;
}

static inline void words_fill(uint64_t *words, uint64_t value, uint64_t count)
{
    __asm__ volatile("rep stosq" : "+D"(words), "+c"(count) : "a"(value) : "memory");
}

struct cpuid {
    uint32_t eax, ebx, ecx, edx;
};

static inline struct cpuid cpuid(uint32_t leaf)
{
    struct cpuid r;
    __asm__ volatile("cpuid" : "=a"(r.eax), "=b"(r.ebx), "=c"(r.ecx), "=d"(r.edx) : "a"(leaf));
    return r;
}
