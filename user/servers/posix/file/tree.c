#include "servers/posix/file/tree.h"

#include <stdlib.h>
#include <string.h>

#include "servers/posix/file/descriptor.h"
#include "servers/posix/host/folder.h"

struct node *node_create(mode_t mode, const struct file_type *type)
{
    static ino_t last_id;
    struct node *node = quota_allocate(sizeof *node);
    if (!node)
        return NULL;
    int64_t now = world_date();
    *node = (struct node){
        .id = ++last_id,
        .mode = mode,
        .uses = 1,
        .read_at = now,
        .written_at = now,
        .changed_at = now,
        .type = type,
        .locks = LIST_EMPTY(node->locks),
        .lock_waiters = LIST_EMPTY(node->lock_waiters),
        .entries = LIST_EMPTY(node->entries),
        .changed_link = LIST_EMPTY(node->changed_link),
    };
    return node;
}

struct node *node_use(struct node *node)
{
    node->uses++;
    return node;
}

void node_release(struct node *node)
{
    if (--node->uses > 0 || node->links > 0)
        return;
    if (node->type->destroy)
        node->type->destroy(node);
    list_remove(&node->changed_link);
    world_free(&node->contents);
    quota_free(node);
}

struct entry *tree_entry(const struct node *folder, const char *name)
{
    list_for_each (entry, &folder->entries, struct entry, link)
        if (entry->name[0] == name[0] && strcmp(entry->name, name) == 0)
            return entry;
    return NULL;
}

struct entry *tree_link(struct node *folder, const char *name, struct node *node)
{
    static long last_number = 1; /* . and .. come first */
    size_t size = strlen(name) + 1;
    struct entry *entry = quota_allocate(sizeof *entry + size);
    if (!entry)
        return NULL;
    *entry = (struct entry){.folder = folder, .node = node, .number = ++last_number};
    memcpy(entry->name, name, size);
    list_append(&folder->entries, &entry->link);
    node->links++;
    if (!node->entry)
        node->entry = entry;
    return entry;
}

void tree_unlink(struct entry *entry)
{
    struct node *node = node_use(entry->node);
    entry->folder->written_at = entry->folder->changed_at = node->changed_at = world_date();
    if (node->entry == entry)
        node->entry = NULL;
    node->links--;
    list_remove(&entry->link);
    quota_free(entry);
    node_release(node);
}

struct node *tree_parent(struct node *folder)
{
    return folder->entry ? folder->entry->folder : folder;
}

char *tree_path(const struct node *node, const struct node *top, char path[PATH_MAX])
{
    char *start = path + PATH_MAX - 1;
    *start = '\0';
    for (; node != top; node = node->entry->folder) {
        size_t length = node->entry ? strlen(node->entry->name) : 0;
        if (!node->entry || length + 2 > (size_t)(start - path))
            return NULL;
        if (*start)
            *--start = '/';
        start -= length;
        memcpy(start, node->entry->name, length);
    }
    return start;
}

static long step_to_descriptor(const struct process *process, struct place *place)
{
    char *end;
    long number = strtol(place->name, &end, 10);
    if (*end || !descriptor_file(process, number))
        return -ENOENT;
    place->node = tree_descriptor((int)number);
    return 0;
}

static long step(const struct process *process, struct place *place, const char *name,
                 size_t length)
{
    if (!place->node)
        return -ENOENT;
    if (!S_ISDIR(place->node->mode))
        return -ENOTDIR;
    if (length > NAME_MAX)
        return -ENAMETOOLONG;
    place->folder = place->node;
    memcpy(place->name, name, length);
    place->name[length] = '\0';
    place->entry = NULL;
    if (strcmp(place->name, "..") == 0) {
        place->node = tree_parent(place->folder);
    } else if (strcmp(place->name, ".") != 0) {
        if (place->folder == tree_descriptors)
            return step_to_descriptor(process, place);
        TRY(folder_fetch(place->folder));
        place->entry = tree_entry(place->folder, place->name);
        place->node = place->entry ? place->entry->node : NULL;
    }
    return 0;
}

long tree_find(struct call *call, int start, address path_at, struct place *place)
{
    char path[PATH_MAX];
    TRY(call_read_text(call, path_at, path, sizeof path));
    if (!path[0])
        return -ENOENT;
    struct node *node = path[0] == '/' ? tree_root : call->process->folder;
    if (path[0] != '/' && start != AT_FDCWD) {
        const struct file *file = descriptor_file(call->process, start);
        if (!file)
            return -EBADF;
        node = file->node;
    }

    *place = (struct place){
        .folder = node, .node = node, .must_be_folder = path[strlen(path) - 1] == '/'};
    for (const char *name = path; *(name += strspn(name, "/")); name += strcspn(name, "/"))
        TRY(step(call->process, place, name, strcspn(name, "/")));
    return place->node && place->must_be_folder && !S_ISDIR(place->node->mode) ? -ENOTDIR : 0;
}

long tree_create(struct place *place, mode_t mode, const struct file_type *type)
{
    if (place->folder != tree_root && place->folder->links == 0)
        return -ENOENT;
    struct node *node = node_create(mode, type);
    if (!node)
        return -ENOSPC;
    struct entry *entry = tree_link(place->folder, place->name, node);
    long result = entry ? folder_add(node) : -ENOSPC;
    if (entry && result < 0)
        tree_unlink(entry);
    if (result == 0) {
        place->node = node;
        place->folder->written_at = place->folder->changed_at = node->changed_at;
    }
    node_release(node);
    return result;
}
