#include "mem/elf.h"

#include "lib/bytes.h"

enum { EXECUTABLE = 2, X86_64 = 62, LOAD = 1, FLAG_EXECUTE = 1, FLAG_WRITE = 2 };

struct __attribute__((packed)) file_header {
    char identity[16];
    uint16_t type, machine;
    uint32_t version;
    uint64_t entry, segments_offset, sections_offset;
    uint32_t flags;
    uint16_t header_size, segment_size, segment_count;
};

struct __attribute__((packed)) segment_header {
    uint32_t type, flags;
    uint64_t offset, address, physical_address, file_size, memory_size, alignment;
};

static bool lies_within(uint64_t start, uint64_t size, uint64_t limit)
{
    return start <= limit && size <= limit - start;
}

static bool is_sound(const struct elf_segment *segment, size_t file_size, uintptr_t lowest)
{
    return segment->address % PAGE_SIZE == 0 && segment->address >= lowest &&
           lies_within(segment->address, segment->memory_size, USER_PRIVATE_START) &&
           (segment->file_size == 0 ||
            (segment->offset % PAGE_SIZE == 0 &&
             lies_within(segment->offset, segment->file_size, file_size))) &&
           (segment->writable ? !segment->executable && segment->file_size <= segment->memory_size
                              : segment->file_size == segment->memory_size);
}

bool elf_parse(const void *file, size_t size, struct elf_program *program)
{
    const struct file_header *header = file;
    if (size < sizeof *header || memcmp(header->identity, "\177ELF\2\1", 6) != 0 ||
        header->type != EXECUTABLE || header->machine != X86_64 ||
        header->entry >= USER_PRIVATE_START ||
        header->segment_size != sizeof(struct segment_header) ||
        !lies_within(header->segments_offset, (size_t)header->segment_count * header->segment_size,
                     size))
        return false;

    *program = (struct elf_program){.entry = header->entry};
    uintptr_t lowest = USER_IMAGE_START;
    const struct segment_header *from =
        (const void *)((const char *)file + header->segments_offset);
    for (size_t i = 0; i < header->segment_count; i++, from++) {
        if (from->type != LOAD || from->memory_size == 0)
            continue;
        struct elf_segment segment = {
            .address = from->address,
            .offset = from->offset,
            .file_size = from->file_size,
            .memory_size = from->memory_size,
            .writable = from->flags & FLAG_WRITE,
            .executable = from->flags & FLAG_EXECUTE,
        };
        if (program->segment_count == ELF_SEGMENT_LIMIT || !is_sound(&segment, size, lowest))
            return false;
        program->segments[program->segment_count++] = segment;
        lowest = page_round_up(segment.address + segment.memory_size);
    }
    return program->segment_count > 0;
}
