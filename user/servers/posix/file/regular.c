/* Ordinary files. Their contents lie in memory that can be lent, so a mapping and a read see the
 * same bytes. One request runs at a time, so each read and write is atomic. */
#include <string.h>
#include <sys/mman.h>
#include <sys/param.h>

#include "servers/posix/file/descriptor.h"
#include "servers/posix/host/folder.h"

#define LARGEST_FILE (1L << 40)

long file_give_zeros(struct call *call, address to, size_t size)
{
    static const char zeros[IL_PAGE_SIZE];
    for (size_t done = 0; done < size; done += sizeof zeros)
        TRY(call_write(call, to + done, zeros, MIN(size - done, sizeof zeros)));
    return 0;
}

static long reserve(struct node *node, size_t size)
{
    struct memory *contents = &node->contents;
    bool fits = size <= contents->size || world_grow(contents, MAX(size, contents->size / 2 * 3)) ||
                world_grow(contents, size);
    return fits ? 0 : -ENOSPC;
}

static void written(struct node *node)
{
    node->written_at = node->changed_at = world_date();
    folder_note_change(node);
}

long regular_resize(struct node *node, size_t size)
{
    if (size > LARGEST_FILE)
        return -EFBIG;
    if (size > 0)
        TRY(folder_fetch(node));
    node->is_unread = false;
    size_t kept = MIN(size, node->size); /* a mapping may have written beyond the old end */
    if (size == 0 && !node->is_lent)
        world_free(&node->contents);
    else if (kept < node->contents.size)
        memset(node->contents.bytes + kept, 0,
               MIN(MAX(size, node->size), node->contents.size) - kept);
    node->size = size;
    written(node);
    return 0;
}

static long regular_read(struct call *call, struct file *file, address to, size_t size,
                         off_t offset)
{
    struct node *node = file->node;
    size_t start = offset == POSIX_OWN_OFFSET ? file->offset : offset;
    TRY(folder_fetch(node));
    size = start < node->size ? MIN(size, node->size - start) : 0;
    size_t stored = start < node->contents.size ? MIN(size, node->contents.size - start) : 0;
    if (stored > 0)
        TRY(call_write(call, to, node->contents.bytes + start, stored));
    TRY(file_give_zeros(call, to + stored, size - stored));
    if (offset == POSIX_OWN_OFFSET)
        file->offset += (off_t)size;
    node->read_at = world_date();
    return (long)size;
}

static long regular_write(struct call *call, struct file *file, address from, size_t size,
                          off_t offset)
{
    struct node *node = file->node;
    if (size == 0)
        return 0;
    TRY(folder_fetch(node));
    size_t start = offset != POSIX_OWN_OFFSET ? (size_t)offset
                   : file->flags & O_APPEND   ? node->size
                                              : (size_t)file->offset;
    if (start + size > LARGEST_FILE)
        return -EFBIG;
    TRY(reserve(node, start + size));
    if (start > node->size)
        memset(node->contents.bytes + node->size, 0, start - node->size);
    TRY(call_read(call, from, node->contents.bytes + start, size));
    node->size = MAX(node->size, start + size);
    if (offset == POSIX_OWN_OFFSET)
        file->offset = (off_t)(start + size);
    written(node);
    return (long)size;
}

const struct file_type regular_type = {
    .read = regular_read, .write = regular_write, .can_seek = true};

long posix_seek(struct call *call, int number, off_t offset, int whence)
{
    TRY(descriptor_hold(call, number));
    struct file *file = call->file;
    if (whence < SEEK_SET || whence > SEEK_END)
        return -EINVAL;
    if (!file->node->type->can_seek)
        return -ESPIPE;
    off_t base = whence == SEEK_SET   ? 0
                 : whence == SEEK_CUR ? file->offset
                                      : (off_t)file->node->size;
    if (__builtin_add_overflow(base, offset, &offset))
        return -EOVERFLOW;
    return offset < 0 ? -EINVAL : (file->offset = offset);
}

long posix_truncate(struct call *call, int number, off_t size)
{
    TRY(descriptor_hold(call, number));
    if (size < 0 || call->file->node->type != &regular_type || !file_can_write(call->file))
        return -EINVAL;
    return regular_resize(call->file->node, size);
}

/* For -1, all that may have changed through a mapping. */
long posix_sync(struct call *call, int number)
{
    if (number == -1)
        return folder_save_all();
    TRY(descriptor_hold(call, number));
    return call->file->node->type->can_seek ? folder_save(call->file->node) : -EINVAL;
}

/* Lends the file's memory, and gives 1 if the mapping may ever be written. /dev/zero has none to
 * lend, and a private mapping is a copy that the caller reads. */
long posix_map(struct call *call, int number, off_t offset, size_t size, int protection,
               int is_shared)
{
    TRY(descriptor_hold(call, number));
    struct node *node = call->file->node;
    bool may_write = !is_shared || file_can_write(call->file);
    if (node->type != &regular_type && node->type != &zero_type)
        return -ENODEV;
    if (!file_can_read(call->file) || (protection & PROT_WRITE && !may_write))
        return -EACCES;
    if (offset < 0 || offset > LARGEST_FILE)
        return -EOVERFLOW;
    if (size > LARGEST_FILE)
        return -ENOMEM;
    if (!is_shared || node->type == &zero_type)
        return may_write;
    TRY(folder_fetch(node));
    if (size == 0 || reserve(node, offset + size) < 0)
        return -ENOMEM;
    node->is_lent = true;
    node->read_at = world_date();
    if (protection & PROT_WRITE)
        written(node);
    return call_lend(call, &node->contents, may_write);
}
