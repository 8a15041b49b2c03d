/* System calls for private and shared memory, and for the boot modules. */
#include "object/shared.h"
#include "syscall/syscall.h"

long sys_memory_map(size_t size, unsigned flags)
{
    if (size == 0 || flags & ~IL_MEMORY_ON_DEMAND)
        return IL_INVALID;
    return process_map(current_process(), size, flags);
}

static long check_range(user_address start, size_t size)
{
    if (start % PAGE_SIZE != 0 || size == 0)
        return IL_INVALID;
    return start < USER_PRIVATE_START || start >= USER_END || size > USER_END - start
               ? IL_BAD_ADDRESS
               : IL_OK;
}

long sys_memory_protect(user_address start, size_t size, enum il_access access)
{
    static const page_entry rights[] = {0, PAGE_USER, PAGE_USER | PAGE_WRITABLE};
    TRY(access < COUNT(rights) ? check_range(start, size) : IL_INVALID);
    return space_protect(&current_process()->space, start, size, rights[access]);
}

long sys_memory_unmap(user_address start, size_t size)
{
    TRY(check_range(start, size));
    if (start + size > USER_SHARED_START)
        return shared_unmap(current_process(), start, size);
    space_unmap(&current_process()->space, start, size);
    return IL_OK;
}

long sys_shared_create(user_address name, size_t size)
{
    return size == 0 ? IL_INVALID : syscall_give(shared_create(size, 0), name, 0);
}

long sys_shared_map(il_handle handle)
{
    LOOK_UP(struct shared, shared, handle, &shared_type);
    return shared_map(shared, current_process(), 0, 0, shared->size);
}

long sys_shared_map_part(il_handle handle, size_t offset, size_t size)
{
    LOOK_UP(struct shared, shared, handle, &shared_type);
    if (offset % PAGE_SIZE != 0 || size == 0 || offset >= USER_END || size >= USER_END)
        return IL_INVALID;
    return shared_map(shared, current_process(), 0, offset, size);
}

/* With a second thread, a fork might be half way through these pages. */
long sys_shared_map_over(il_handle handle, user_address start, size_t size)
{
    LOOK_UP(struct shared, shared, handle, &shared_type);
    struct process *process = current_process();
    if (start % PAGE_SIZE != 0 || size - 1 >= shared->size || start < USER_IMAGE_START ||
        start > USER_PRIVATE_START - size || process->threads.next != process->threads.previous)
        return IL_INVALID;
    space_unmap(&process->space, start, size);
    return shared_map(shared, process, start, 0, size);
}

long syscall_find_module(user_address name_at, const struct module **module)
{
    char name[IL_NAME_SIZE + 1]; /* a name that is too long must not match when cut */
    TRY(copy_text_from_user(name, name_at, sizeof name));
    *module = boot_module(name);
    return *module ? IL_OK : IL_NOT_FOUND;
}

long sys_module_read(user_address name, size_t offset, user_address to, size_t size)
{
    const struct module *module;
    TRY(syscall_find_module(name, &module));
    size_t length = module->range.end - module->range.start;
    if (offset >= length)
        return 0;
    size = MIN(size, length - offset);
    for (size_t done = 0; done < size; done += PAGE_SIZE, piece_pause(1200))
        TRY(copy_to_user(to + done, physical_to_pointer(module->range.start + offset + done),
                         MIN(size - done, PAGE_SIZE)));
    return (long)size;
}
