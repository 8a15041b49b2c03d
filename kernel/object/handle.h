/* A process's handles. A handle is a slot's index and the count of that slot's earlier uses, so a
 * closed one stays invalid when its slot is taken again. */
#pragma once

#include "object/object.h"

struct handle_slot {
    struct object *object;
    il_handle handle; /* in a free slot, the one that it gives next */
    il_handle next_free;
};

enum { SLOTS_PER_FRAME = PAGE_SIZE / sizeof(struct handle_slot) };

struct handle_table {
    struct handle_slot *frames[IL_HANDLE_LIMIT / SLOTS_PER_FRAME];
    unsigned used; /* slots that have ever been given out */
    unsigned count;
    il_handle first_free; /* the next handle of a slot that was given back, or 0 */
};

/* Takes over the caller's count of the object; if there is no room, closes it and gives the status.
 * A new table gives 0, 1, 2, ...; a NULL object uses up its number. */
il_handle handle_add(struct handle_table *table, struct object *object);

/* NULL for anything but a live handle. */
struct object *handle_find(const struct handle_table *table, il_handle handle);

/* Both give the handle's count of the object back. The first is for one that is known to live. */
void handle_remove(struct handle_table *table, il_handle handle);
enum il_status handle_close(struct handle_table *table, il_handle handle);

/* For going through a table: the slot's present or next handle. */
il_handle handle_at(const struct handle_table *table, unsigned index);

/* Into a new table, under the same numbers. After a failure that can only be destroyed. Both pause.
 */
enum il_status handle_table_copy(struct handle_table *to, const struct handle_table *from);
void handle_table_destroy(struct handle_table *table);
