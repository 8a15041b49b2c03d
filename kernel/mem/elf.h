/* Reading a static ELF executable. Pure logic: it checks the file and maps nothing. */
#pragma once

#include <stdbool.h>

#include "arch/layout.h"

enum { ELF_SEGMENT_LIMIT = 8 };

struct elf_segment {
    uintptr_t address; /* page-aligned, like the offset */
    size_t offset, file_size, memory_size;
    bool writable, executable; /* never both */
};

struct elf_program {
    uintptr_t entry;
    size_t segment_count;
    struct elf_segment segments[ELF_SEGMENT_LIMIT]; /* rising, and sharing no page */
};

bool elf_parse(const void *file, size_t size, struct elf_program *program);
