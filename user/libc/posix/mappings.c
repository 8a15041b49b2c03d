/* mmap and its kin, and System V's shared memory. */
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/shm.h>

#include "../sync/guard.h"
#include "call.h"

enum { MOST_MAPPINGS = 4096, NO_SEGMENT = -1 };

/* The kernel unmaps shared memory only as a whole, so a part is first just made inaccessible. */
static struct mapping {
    char *start, *end;
    char *live_start, *live_end; /* what munmap has left */
    int segment;
    bool may_write;
} * mappings;
static size_t mapping_count;

static size_t whole_pages(size_t size)
{
    return (size + IL_PAGE_SIZE - 1) & -(size_t)IL_PAGE_SIZE;
}

static enum il_access access_for(int protection)
{
    return protection & PROT_WRITE ? IL_READ_WRITE : protection ? IL_READ_ONLY : IL_NO_ACCESS;
}

/* Takes over the handle. */
static long map_shared(il_handle memory, off_t offset, size_t size, int segment, bool may_write)
{
    __guard_enter(&__library_guard);
    if ((long)mappings <= 0)
        mappings =
            (struct mapping *)il_memory_map(MOST_MAPPINGS * sizeof *mappings, IL_MEMORY_ON_DEMAND);
    long address = (long)mappings < 0 || mapping_count == MOST_MAPPINGS
                       ? IL_LIMIT
                       : il_shared_map_part(memory, offset, size);
    char *start = (char *)address, *end = start + whole_pages(size);
    if (address >= 0)
        mappings[mapping_count++] = (struct mapping){start, end, start, end, segment, may_write};
    __guard_leave(&__library_guard);
    il_close(memory);
    return address >= 0 ? address : -ENOMEM;
}

static long map_anonymous(size_t size, int flags)
{
    if (flags & MAP_SHARED)
        return map_shared(il_shared_create("mmap", size), 0, size, NO_SEGMENT, true);
    long address = il_memory_map(size, 0);
    return address >= 0 ? address : -ENOMEM;
}

static long map_file(size_t size, int protection, int flags, int descriptor, off_t offset)
{
    struct posix_call call = {
        REQUEST(map, descriptor, offset, size, protection, flags & MAP_SHARED)};
    long may_write = __posix_call(&call);
    if (may_write < 0)
        return may_write;
    if (call.lent)
        return map_shared(call.lent, offset, size, NO_SEGMENT, may_write);
    long address = map_anonymous(size, flags);
    long result = address < 0 ? address : ASK(read, descriptor, address, whole_pages(size), offset);
    if (result < 0 && address >= 0)
        il_memory_unmap((void *)address, size);
    return result < 0 ? result : address;
}

void *mmap(void *hint, size_t size, int protection, int flags, int descriptor, off_t offset)
{
    (void)hint;
    long address;
    if (size == 0 || offset % IL_PAGE_SIZE != 0 || !(flags & MAP_SHARED) == !(flags & MAP_PRIVATE))
        address = -EINVAL;
    else if (flags & MAP_FIXED)
        address = -ENOTSUP;
    else
        address = flags & MAP_ANONYMOUS ? map_anonymous(size, flags)
                                        : map_file(size, protection, flags, descriptor, offset);
    if (address >= 0 && access_for(protection) != IL_READ_WRITE)
        il_memory_protect((void *)address, size, access_for(protection));
    return (void *)__posix_result(address);
}

/* Gives true if the mapping is gone, and another has taken its place in the table. */
static bool cut(struct mapping *mapping, char *start, char *end)
{
    start = start > mapping->live_start ? start : mapping->live_start;
    end = end < mapping->live_end ? end : mapping->live_end;
    if (start >= end)
        return false;
    if (start > mapping->live_start || end < mapping->live_end) {
        il_memory_protect(start, end - start, IL_NO_ACCESS);
        if (start == mapping->live_start)
            mapping->live_start = end;
        else if (end == mapping->live_end)
            mapping->live_end = start;
        return false;
    }
    il_memory_unmap(mapping->start, mapping->end - mapping->start);
    if (mapping->segment != NO_SEGMENT)
        ASK(shmdt, mapping->segment);
    *mapping = mappings[--mapping_count];
    return true;
}

int munmap(void *address, size_t size)
{
    if ((uintptr_t)address < IL_SHARED_START)
        return fail_if(il_memory_unmap(address, size) == IL_OK ? 0 : EINVAL);
    if ((uintptr_t)address % IL_PAGE_SIZE != 0 || size == 0 || ((uintptr_t)address | size) >> 47)
        return fail(EINVAL);
    __guard_enter(&__library_guard);
    for (size_t i = 0; i < mapping_count;)
        i += !cut(&mappings[i], address, (char *)address + whole_pages(size));
    __guard_leave(&__library_guard);
    il_memory_unmap(address, size); /* if it came from il_shared_map */
    return 0;
}

/* A copy of the record, or an empty one. */
static struct mapping mapping_at(const void *address)
{
    struct mapping found = {.segment = NO_SEGMENT, .may_write = true};
    __guard_enter(&__library_guard);
    for (size_t i = 0; i < mapping_count; i++)
        if (mappings[i].live_start <= (char *)address && (char *)address < mappings[i].live_end)
            found = mappings[i];
    __guard_leave(&__library_guard);
    return found;
}

int mprotect(void *address, size_t size, int protection)
{
    if (protection & PROT_WRITE && !mapping_at(address).may_write)
        return fail(EACCES);
    int status = size ? il_memory_protect(address, size, access_for(protection)) : IL_OK;
    return fail_if(status == IL_OK ? 0 : status == IL_INVALID ? EINVAL : ENOMEM);
}

int msync(void *address, size_t size, int flags)
{
    (void)size;
    if ((uintptr_t)address % IL_PAGE_SIZE != 0 || (flags & MS_SYNC && flags & MS_ASYNC) ||
        flags & ~(MS_SYNC | MS_ASYNC | MS_INVALIDATE))
        return fail(EINVAL);
    if ((uintptr_t)address >= IL_SHARED_START && !mapping_at(address).start)
        return fail(ENOMEM);
    return __posix_server && flags & MS_SYNC ? (int)DO(sync, -1) : 0;
}

int mlock(const void *address, size_t size)
{
    return fail_if(((uintptr_t)address | size) >> 47 ? ENOMEM : 0);
}

int munlock(const void *address, size_t size)
{
    return mlock(address, size);
}

int mlockall(int flags)
{
    return fail_if(flags == 0 || flags & ~(MCL_CURRENT | MCL_FUTURE) ? EINVAL : 0);
}

int munlockall(void)
{
    return 0;
}

int posix_madvise(void *address, size_t size, int advice)
{
    (void)size;
    return (uintptr_t)address % IL_PAGE_SIZE != 0 || (unsigned)advice > POSIX_MADV_DONTNEED ? EINVAL
                                                                                            : 0;
}

/* ---- Named memory is a file in /dev/shm ---- */

int __object_path(char path[OBJECT_PATH_SIZE], const char *folder, const char *name)
{
    name += strspn(name, "/");
    if (strlen(name) > NAME_MAX)
        return ENAMETOOLONG;
    strcpy(stpcpy(path, folder), name);
    return *name && !strchr(name, '/') && strcmp(name, ".") != 0 && strcmp(name, "..") != 0
               ? 0
               : EINVAL;
}

int shm_open(const char *name, int flags, mode_t mode)
{
    char path[OBJECT_PATH_SIZE];
    int error = __object_path(path, "/dev/shm/", name);
    return error ? fail(error) : (int)DO(open, AT_FDCWD, path, flags | O_CLOEXEC, mode);
}

int shm_unlink(const char *name)
{
    char path[OBJECT_PATH_SIZE];
    int error = __object_path(path, "/dev/shm/", name);
    return error ? fail(error == EINVAL ? ENOENT : error) : (int)DO(unlink, AT_FDCWD, path, false);
}

/* ---- System V ---- */

int shmget(key_t key, size_t size, int flags)
{
    return (int)DO(shmget, key, size, flags, SITE);
}

void *shmat(int id, const void *address, int flags)
{
    struct posix_call call = {REQUEST(shmat, id)};
    long size = address ? -EINVAL : __posix_call(&call);
    long start = size < 0 ? size : map_shared(call.lent, 0, size, id, !(flags & SHM_RDONLY));
    if (start < 0 && size >= 0)
        ASK(shmdt, id);
    if (start >= 0 && flags & SHM_RDONLY)
        il_memory_protect((void *)start, size, IL_READ_ONLY);
    return (void *)__posix_result(start);
}

int shmdt(const void *address)
{
    struct mapping mapping = mapping_at(address);
    return mapping.segment == NO_SEGMENT || mapping.start != address
               ? fail(EINVAL)
               : munmap(mapping.start, mapping.end - mapping.start);
}

int shmctl(int id, int command, struct shmid_ds *status)
{
    return (int)DO(shmctl, id, command, status);
}
