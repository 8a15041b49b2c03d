/* Path expressions (Campbell and Habermann, 1974), in the open form of Path Pascal. The orders in
 * which operations may run are stated once, and the semaphores follow from that.
 *
 *     a, b      either, without any restriction
 *     a; b      each b begins after an a of its own has ended; this binds more tightly
 *     3:(a)     at most 3 at a time
 *     [a]       any number that overlap count as one
 *
 * So "1:(put; take)" is a buffer of one slot, and "1:([read], write)" a read-write lock. */
#pragma once

#include <interlock.h>
#include <stdbool.h>

enum { PATH_PART_LIMIT = 32 }; /* names, semicolons and pairs of brackets, together */

/* The expression is a tree of these. Its leaves are the operations. */
struct path_part {
    enum { PATH_OPERATION, PATH_GROUP, PATH_SEQUENCE, PATH_LIMIT, PATH_BURST } kind;
    struct path_part *whole; /* of which this is a part, or NULL */
    bool follows;            /* it stands after the semicolon of its whole */
    char name[IL_NAME_SIZE]; /* of an operation */
    unsigned count;          /* a limit's number; how many are in a burst */
    il_handle semaphore;
};

struct path {
    struct path_part parts[PATH_PART_LIMIT];
    int length;
};

/* Gives NULL, or what is wrong with the text. A name may stand in it once. */
const char *path_init(struct path *path, const char *text);

/* NULL if the path has no such name. */
struct path_part *path_operation(struct path *path, const char *name);

/* Around each run of an operation. The first waits until the path allows it. */
void path_begin(struct path_part *part);
void path_end(struct path_part *part);
