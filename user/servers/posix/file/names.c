/* The requests that take a path. */
#include <dirent.h>
#include <stdio.h>
#include <string.h>

#include "servers/posix/file/descriptor.h"
#include "servers/posix/host/folder.h"

enum { DOTS = 2 }; /* a folder's first entries: . and .. */

static long refuse(struct call *call, struct file *file, address data, size_t size, off_t offset)
{
    (void)call, (void)file, (void)data, (void)size, (void)offset;
    return -EISDIR;
}

const struct file_type folder_type = {.read = refuse, .write = refuse, .can_seek = true};

/* Without a path, `start` itself is meant. */
static long find_node(struct call *call, int start, address path_at, struct node **node)
{
    struct place place;
    TRY(path_at ? tree_find(call, start, path_at, &place) : descriptor_hold(call, start));
    *node = path_at ? place.node : call->file->node;
    return *node ? 0 : -ENOENT;
}

static long begin_open(struct call *call, int start, address path_at, int flags, mode_t mode)
{
    struct place place;
    TRY(tree_find(call, start, path_at, &place));
    if (flags & O_CREAT && place.must_be_folder)
        return -EISDIR;
    if (place.node && flags & O_CREAT && flags & O_EXCL)
        return -EEXIST;
    if (!place.node && !(flags & O_CREAT))
        return -ENOENT;
    if (!place.node)
        TRY(tree_create(&place, S_IFREG | (mode & ALLPERMS & ~call->process->umask),
                        &regular_type));

    struct node *node = place.node;
    bool changes = (flags & O_ACCMODE) != O_RDONLY || flags & O_TRUNC;
    if (S_ISDIR(node->mode) ? changes || flags & O_CREAT : flags & O_DIRECTORY)
        return S_ISDIR(node->mode) ? -EISDIR : -ENOTDIR;
    if (node->type == &stream_type) { /* /dev/stdout is whatever descriptor 1 is */
        TRY(descriptor_hold(call, node->stream));
        return 0;
    }
    if (changes && node->program)
        return -ETXTBSY;
    if (changes)
        TRY(folder_may_change(node));
    if (node->type == &regular_type)
        TRY(flags & O_TRUNC ? regular_resize(node, 0) : folder_fetch(node));
    return file_open(node, flags, &call->file);
}

long posix_open(struct call *call, int start, address path_at, int flags, mode_t mode)
{
    long number =
        (flags & O_ACCMODE) == O_ACCMODE ? -EINVAL : descriptor_find_free(call->process, 0);
    TRY(number);
    if (!call->file)
        TRY(begin_open(call, start, path_at, flags, mode));
    const struct file_type *type = call->file->node->type;
    if (type->settle)
        TRY(type->settle(call, call->file));
    if (call_answer(call, number))
        descriptor_set(call->process, number, call->file, flags & O_CLOEXEC);
    return ANSWERED;
}

static struct timespec as_timespec(int64_t date)
{
    return (struct timespec){date / (long)IL_SECOND, date % (long)IL_SECOND};
}

long posix_stat(struct call *call, int start, address path_at, address status_at)
{
    struct node *node;
    TRY(find_node(call, start, path_at, &node));
    struct stat status;
    memset(&status, 0, sizeof status); /* the padding too */
    status.st_dev = 1;
    status.st_ino = node->id;
    status.st_nlink = node->links + (S_ISDIR(node->mode) && node->links);
    status.st_mode = node->mode;
    status.st_size = (off_t)node->size;
    status.st_blksize = IL_PAGE_SIZE;
    status.st_blocks = (status.st_size + 511) / 512;
    status.st_atim = as_timespec(node->read_at);
    status.st_mtim = as_timespec(node->written_at);
    status.st_ctim = as_timespec(node->changed_at);
    return call_write(call, status_at, &status, sizeof status);
}

long posix_chmod(struct call *call, int start, address path_at, mode_t mode)
{
    struct node *node;
    TRY(find_node(call, start, path_at, &node));
    node->mode = (node->mode & S_IFMT) | (mode & ALLPERMS);
    node->changed_at = world_date();
    return 0;
}

long posix_make_node(struct call *call, address path_at, mode_t mode)
{
    const struct file_type *type = S_ISDIR(mode)    ? &folder_type
                                   : S_ISFIFO(mode) ? &pipe_type
                                   : S_ISREG(mode)  ? &regular_type
                                                    : NULL;
    struct place place;
    TRY(type ? tree_find(call, AT_FDCWD, path_at, &place) : -EPERM);
    if (place.node)
        return -EEXIST;
    if (place.must_be_folder && !S_ISDIR(mode))
        return -ENOENT;
    return tree_create(&place, mode & (S_IFMT | ALLPERMS) & ~call->process->umask, type);
}

long posix_link(struct call *call, address path_at, address further_at)
{
    struct node *node;
    struct place place;
    TRY(path_at ? find_node(call, AT_FDCWD, path_at, &node) : -EFAULT);
    TRY(tree_find(call, AT_FDCWD, further_at, &place));
    if (place.node)
        return -EEXIST;
    if (place.must_be_folder || (place.folder->links == 0 && place.folder != tree_root))
        return -ENOENT;
    if (S_ISDIR(node->mode) || S_ISLNK(node->mode) || node->is_hosted || place.folder->is_hosted)
        return -EPERM;
    node->changed_at = world_date();
    return tree_link(place.folder, place.name, node) ? 0 : -ENOSPC;
}

/* May the place's node go, where the caller expects a folder, or else anything but one? */
static long check_removal(const struct place *place, bool is_folder)
{
    if (S_ISDIR(place->node->mode) != is_folder)
        return is_folder ? -ENOTDIR : -EISDIR;
    if (!place->entry || place->node == tree_work)
        return strcmp(place->name, ".") == 0    ? -EINVAL
               : strcmp(place->name, "..") == 0 ? -ENOTEMPTY
                                                : -EBUSY;
    if (is_folder || place->node->uses > 0) /* whoever has it open can still read it */
        TRY(folder_fetch(place->node));
    return list_is_empty(&place->node->entries) ? 0 : -ENOTEMPTY;
}

long posix_unlink(struct call *call, int start, address path_at, int is_folder)
{
    struct place place;
    TRY(tree_find(call, start, path_at, &place));
    TRY(place.node ? check_removal(&place, is_folder) : -ENOENT);
    TRY(folder_remove(place.node));
    tree_unlink(place.entry);
    return 0;
}

static bool lies_in(struct node *folder, const struct node *top)
{
    while (folder != top && folder->entry)
        folder = tree_parent(folder);
    return folder == top;
}

long posix_rename(struct call *call, address from_at, address to_at)
{
    struct place from, to;
    TRY(tree_find(call, AT_FDCWD, from_at, &from));
    TRY(tree_find(call, AT_FDCWD, to_at, &to));
    struct node *node = from.node;
    if (!node || (to.folder->links == 0 && to.folder != tree_root))
        return -ENOENT;
    if (!from.entry || (to.node && !to.entry) || node == tree_work)
        return -EBUSY;
    if (to.must_be_folder && !S_ISDIR(node->mode))
        return -ENOTDIR;
    if (node == to.node)
        return 0;
    if (lies_in(to.folder, node))
        return -EINVAL;
    if (to.node)
        TRY(lies_in(from.folder, to.node) ? -ENOTEMPTY : check_removal(&to, S_ISDIR(node->mode)));

    struct entry *entry = tree_link(to.folder, to.name, node);
    if (!entry)
        return -ENOSPC;
    long result = folder_move(from.entry, entry, to.node);
    if (result == 0 && to.entry)
        tree_unlink(to.entry);
    if (result == 0)
        node->entry = entry;
    tree_unlink(result == 0 ? from.entry : entry);
    return result;
}

static long give_entry(struct call *call, address entry_at, const char *name,
                       const struct node *node, long number)
{
    struct dirent entry;
    memset(&entry, 0, sizeof entry);
    entry.d_ino = node->id;
    entry.d_off = call->file->offset = number + 1;
    entry.d_reclen = sizeof entry;
    entry.d_type = node->mode >> 12;
    strlcpy(entry.d_name, name, sizeof entry.d_name);
    TRY(call_write(call, entry_at, &entry, sizeof entry));
    return 1;
}

static long give_descriptor(struct call *call, address entry_at, off_t least)
{
    for (off_t number = least; number < call->process->descriptor_count; number++) {
        if (descriptor_file(call->process, number)) {
            char name[24];
            snprintf(name, sizeof name, "%ld", number);
            return give_entry(call, entry_at, name, tree_descriptor((int)number), number + DOTS);
        }
    }
    return 0;
}

/* Gives 1 and the next entry, or 0 at the end. */
long posix_read_folder(struct call *call, int number, address entry_at)
{
    TRY(descriptor_hold(call, number));
    struct node *folder = call->file->node;
    off_t next = call->file->offset;
    TRY(S_ISDIR(folder->mode) ? folder_fetch(folder) : -ENOTDIR);
    if (next < DOTS)
        return give_entry(call, entry_at, next ? ".." : ".", next ? tree_parent(folder) : folder,
                          next);
    if (folder == tree_descriptors)
        return give_descriptor(call, entry_at, next - DOTS);
    list_for_each (entry, &folder->entries, struct entry, link)
        if (entry->number >= next)
            return give_entry(call, entry_at, entry->name, entry->node, entry->number);
    return 0;
}

long posix_chdir(struct call *call, int start, address path_at)
{
    struct node *folder;
    TRY(find_node(call, start, path_at, &folder));
    if (!S_ISDIR(folder->mode))
        return -ENOTDIR;
    node_use(folder);
    node_release(call->process->folder);
    call->process->folder = folder;
    return 0;
}

/* The whole path of the working folder, or of what `path_at` names. */
long posix_getcwd(struct call *call, address path_at, address to, size_t size)
{
    struct node *node = call->process->folder;
    if (path_at)
        TRY(find_node(call, AT_FDCWD, path_at, &node));
    char buffer[PATH_MAX], *path = tree_path(node, tree_root, buffer);
    if (!path)
        return -ENOENT;
    *--path = '/';
    return strlen(path) < size ? call_write(call, to, path, strlen(path) + 1) : -ERANGE;
}

long posix_umask(struct call *call, mode_t mask)
{
    mode_t old = call->process->umask;
    call->process->umask = mask & ACCESSPERMS;
    return old;
}
