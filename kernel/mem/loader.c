#include "mem/loader.h"

#include "mem/elf.h"

static enum il_status load_segment(struct space *space, physical_t file,
                                   const struct elf_segment *segment)
{
    physical_t contents = file + segment->offset;
    if (!segment->writable) /* then every process can share the module's own frames */
        return space_borrow(space, segment->address, contents, segment->file_size,
                            PAGE_USER | (segment->executable ? 0 : PAGE_NO_EXECUTE));

    enum il_status status =
        space_allocate(space, segment->address, segment->memory_size, PAGE_USER | PAGE_DATA);
    if (status != IL_OK)
        return status;
    return space_write(space, segment->address, physical_to_pointer(contents), segment->file_size);
}

enum il_status loader_load(struct space *space, const struct module *module, uintptr_t *entry)
{
    struct elf_program program;
    struct range file = module->range;
    if (!elf_parse(physical_to_pointer(file.start), file.end - file.start, &program))
        return IL_INVALID;
    *entry = program.entry;
    enum il_status status = IL_OK;
    for (size_t i = 0; i < program.segment_count && status == IL_OK; i++)
        status = load_segment(space, file.start, &program.segments[i]);
    return status;
}
