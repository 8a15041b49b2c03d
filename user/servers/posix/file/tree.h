/* The files and their names. All of them live in this server's memory. */
#pragma once

#include <fcntl.h>
#include <sys/stat.h>

#include "servers/posix/process/process.h"

struct entry {
    struct list link;
    struct node *folder, *node;
    long number; /* rises along the folder's list, and so marks a reader's place */
    char name[];
};

/* A file of any kind, apart from its names. It lasts while it has one, or is in use. */
struct node {
    ino_t id;
    mode_t mode;
    unsigned links, uses;
    int64_t read_at, written_at, changed_at;
    struct entry *entry; /* its first name, while it has that */
    const struct file_type *type;
    struct list locks, lock_waiters;

    size_t size;
    struct memory contents; /* may be shorter than `size`; the rest is zero */
    bool is_lent;           /* for a mapping, through which it may change at any time */
    const char *program;    /* the module that exec loads */
    struct list entries;    /* of a folder */
    struct pipe *pipe;
    struct mqueue *mqueue;
    il_handle stream;

    /* ../host/folder.c */
    bool is_hosted, is_unread;
    struct list changed_link;
    il_time draft_due;
};

extern struct node *tree_root, *tree_work, *tree_mqueues, *tree_streams[3];

/* /proc/self/fd, which has no entries of its own: it shows each caller its descriptors. */
extern struct node *tree_descriptors;

/* What stands there for a descriptor. It is one node, good until the next call. */
struct node *tree_descriptor(int number);

bool tree_init(void);

/* With one use, the caller's. NULL without memory. */
struct node *node_create(mode_t mode, const struct file_type *type);
struct node *node_use(struct node *node);
void node_release(struct node *node);

struct entry *tree_entry(const struct node *folder, const char *name);

/* NULL without memory. */
struct entry *tree_link(struct node *folder, const char *name, struct node *node);
void tree_unlink(struct entry *entry);

/* The root and a folder that has been removed are their own parents. */
struct node *tree_parent(struct node *folder);

/* Of `node`, from `top` on and without a first slash; it fills the end of `path`. NULL if it does
 * not fit, or the node is not below `top`. */
char *tree_path(const struct node *node, const struct node *top, char path[PATH_MAX]);

/* Where a path leads. */
struct place {
    struct node *folder;
    char name[NAME_MAX + 1];
    struct node *node;   /* NULL if only the last name is missing */
    struct entry *entry; /* NULL also for the root, . and .. */
    bool must_be_folder; /* the path ends with a slash */
};

/* `start` is a descriptor or AT_FDCWD. */
long tree_find(struct call *call, int start, address path_at, struct place *place);

/* Makes a new node at a place that has none, and sets place->node. */
long tree_create(struct place *place, mode_t mode, const struct file_type *type);
