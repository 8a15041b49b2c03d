#include "servers/posix/host/folder.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "servers/posix/core/watch.h"
#include "servers/posix/file/file.h"
#include "servers/window.h"

#define DRAFT_DELAY (100 * IL_MILLISECOND)
enum { DRAFT_DELAY_PER_BYTE = 200 };

static struct node *top;
static bool wants_contents;
static struct list changed = LIST_EMPTY(changed);

void folder_show(struct node *node, enum folder_use use)
{
    top = node;
    top->is_hosted = top->is_unread = use != FOLDER_NONE;
    wants_contents = use == FOLDER_WRITE;
}

static long ask(const struct node *node, struct host_request request, void *data)
{
    char buffer[PATH_MAX], *path = tree_path(node, top, buffer);
    return path ? world_ask_host(&request, path, "", data) : -ENAMETOOLONG;
}

static long add_listed(struct node *folder, struct host_entry *entry)
{
    entry->name[NAME_MAX] = '\0';
    if (tree_entry(folder, entry->name)) /* from an earlier try, which failed further on */
        return 0;
    struct node *node =
        node_create((mode_t)entry->mode, S_ISDIR(entry->mode) ? &folder_type : &regular_type);
    if (!node)
        return -ENOMEM;
    node->size = entry->size;
    node->read_at = node->written_at = node->changed_at = entry->written_at;
    node->is_hosted = node->is_unread = true;
    bool is_linked = tree_link(folder, entry->name, node);
    node_release(node);
    return is_linked ? 0 : -ENOMEM;
}

static long fetch_entries(struct node *folder)
{
    struct host_entry entries[64];
    long size = sizeof entries;
    for (long offset = 0; size == sizeof entries; offset += size) {
        TRY(size =
                ask(folder, (struct host_request){HOST_LIST, offset, sizeof entries, 0}, entries));
        for (size_t i = 0; i < size / sizeof *entries; i++)
            TRY(add_listed(folder, &entries[i]));
    }
    return 0;
}

static long fetch_contents(struct node *node)
{
    if (node->size > node->contents.size && !world_grow(&node->contents, node->size))
        return -ENOMEM;
    for (size_t done = 0; done < node->size;) {
        struct host_request request = {HOST_READ, (long)done,
                                       (long)MIN(node->size - done, WINDOW_DATA), 0};
        long size = ask(node, request, node->contents.bytes + done);
        TRY(size);
        done += size;
        if (size == 0) /* it has shrunk since it was listed */
            node->size = done;
    }
    return 0;
}

long folder_fetch(struct node *node)
{
    if (!node->is_unread)
        return 0;
    TRY(S_ISDIR(node->mode) ? fetch_entries(node) : fetch_contents(node));
    node->is_unread = false;
    return 0;
}

long folder_may_change(struct node *node)
{
    return node->is_hosted && wants_contents
               ? ask(node, (struct host_request){.verb = HOST_CHECK}, NULL)
               : 0;
}

void folder_note_change(struct node *node)
{
    if (!node->is_hosted)
        return;
    if (list_is_empty(&node->changed_link))
        list_append(&changed, &node->changed_link);
    if (!node->draft_due)
        watch_tick_by(node->draft_due =
                          world_now() + DRAFT_DELAY + node->size * DRAFT_DELAY_PER_BYTE);
}

static void forget_change(struct node *node)
{
    list_remove(&node->changed_link);
    list_init(&node->changed_link);
    node->draft_due = 0;
}

/* What lies beyond the stored contents is zero, and the host supplies that. */
static long send_draft(const struct node *node)
{
    size_t stored = wants_contents ? MIN(node->size, node->contents.size) : 0, done = 0;
    do {
        long size = (long)MIN(stored - done, WINDOW_DATA);
        TRY(ask(node, (struct host_request){HOST_DRAFT, (long)done, size, (long)node->size},
                size ? node->contents.bytes + done : NULL));
        done += size;
    } while (done < stored);
    return 0;
}

static long store(const struct node *node)
{
    TRY(send_draft(node));
    return ask(node, (struct host_request){.verb = HOST_COMMIT}, NULL);
}

long folder_save(struct node *node)
{
    if (list_is_empty(&node->changed_link))
        return 0;
    if (!node->is_lent)
        forget_change(node);
    return store(node);
}

long folder_save_all(void)
{
    long result = 0;
    for (struct list *link = changed.next; link != &changed;) {
        struct node *node = container_of(link, struct node, changed_link);
        link = link->next;
        long saved = folder_save(node);
        result = saved < 0 ? saved : result;
    }
    return result;
}

void folder_save_drafts(il_time now)
{
    list_for_each (node, &changed, struct node, changed_link) {
        if (node->draft_due > now) {
            watch_tick_by(node->draft_due);
        } else if (node->draft_due) {
            send_draft(node);
            node->draft_due = 0;
        }
    }
}

/* A FIFO stays in the machine. */
static bool belongs_to_host(const struct node *node, const struct node *folder)
{
    return folder->is_hosted && (node->type == &regular_type || node->type == &folder_type);
}

long folder_add(struct node *node)
{
    node->is_hosted = belongs_to_host(node, node->entry->folder);
    if (!node->is_hosted)
        return 0;
    return S_ISDIR(node->mode) ? ask(node, (struct host_request){.verb = HOST_MAKE_FOLDER}, NULL)
                               : store(node);
}

long folder_remove(struct node *node)
{
    if (node->is_hosted)
        TRY(ask(node, (struct host_request){.verb = HOST_REMOVE}, NULL));
    node->is_hosted = node->is_unread = false;
    forget_change(node);
    return 0;
}

/* A host that drops changes would not find them under their new names. */
static long fetch_all(struct node *node)
{
    TRY(wants_contents ? folder_save(node) : folder_fetch(node));
    list_for_each (entry, &node->entries, struct entry, link)
        TRY(fetch_all(entry->node));
    return 0;
}

static long rename_on_host(struct node *node, struct entry *to)
{
    char old_buffer[PATH_MAX], new_buffer[PATH_MAX];
    TRY(fetch_all(node));
    struct node renamed = {.entry = to};
    const char *old = tree_path(node, top, old_buffer), *new = tree_path(&renamed, top, new_buffer);
    return old && new ? world_ask_host(&(struct host_request){.verb = HOST_RENAME}, old, new, NULL)
                      : -ENAMETOOLONG;
}

long folder_move(struct entry *from, struct entry *to, struct node *replaced)
{
    struct node *node = from->node;
    bool will_be_hosted = belongs_to_host(node, to->folder);
    if (node->is_hosted != will_be_hosted && (S_ISDIR(node->mode) || node->links > 2))
        return -EXDEV;
    if (!will_be_hosted) {
        TRY(folder_fetch(node));
        TRY(replaced ? folder_remove(replaced) : 0);
        return folder_remove(node);
    }

    struct node moved = *node;
    moved.entry = to;
    TRY(node->is_hosted ? rename_on_host(node, to) : store(&moved));
    node->is_hosted = true;
    if (replaced) {
        replaced->is_hosted = false;
        folder_remove(replaced);
    }
    return 0;
}
