#include "object/handle.h"

static unsigned index_of(il_handle handle)
{
    return (unsigned)handle % IL_HANDLE_LIMIT;
}

static struct handle_slot *slot_of(const struct handle_table *table, il_handle handle)
{
    return &table->frames[index_of(handle) / SLOTS_PER_FRAME][index_of(handle) % SLOTS_PER_FRAME];
}

static SELDOM il_handle grow(struct handle_table *table)
{
    if (table->used == IL_HANDLE_LIMIT)
        return IL_LIMIT;
    struct handle_slot **frame = &table->frames[table->used / SLOTS_PER_FRAME];
    if (!*frame)
        *frame = frame_allocate(ORDINARY);
    if (!*frame)
        return IL_NO_MEMORY;
    slot_of(table, (il_handle)table->used)->next_free = 0;
    return (il_handle)table->used++;
}

il_handle handle_add(struct handle_table *table, struct object *object)
{
    il_handle handle = table->first_free ? table->first_free : grow(table);
    if (handle < 0) {
        if (object)
            object_close(object);
        return handle;
    }
    struct handle_slot *slot = slot_of(table, handle);
    table->first_free = slot->next_free;
    slot->object = object;
    slot->handle = handle;
    table->count += object != NULL;
    return handle;
}

struct object *handle_find(const struct handle_table *table, il_handle handle)
{
    if (index_of(handle) >= table->used || slot_of(table, handle)->handle != handle)
        return NULL;
    return slot_of(table, handle)->object;
}

il_handle handle_at(const struct handle_table *table, unsigned index)
{
    return slot_of(table, (il_handle)index)->handle;
}

static void set_free(struct handle_table *table, struct handle_slot *slot, il_handle next)
{
    *slot = (struct handle_slot){NULL, next, table->first_free};
    table->first_free = next;
}

void handle_remove(struct handle_table *table, il_handle handle)
{
    struct object *object = slot_of(table, handle)->object;
    /* When the count wraps it skips 0, so the standard streams' numbers never come back. */
    set_free(table, slot_of(table, handle),
             handle <= INT32_MAX - IL_HANDLE_LIMIT ? handle + IL_HANDLE_LIMIT
                                                   : handle % IL_HANDLE_LIMIT + IL_HANDLE_LIMIT);
    table->count--;
    object_close(object);
}

enum il_status handle_close(struct handle_table *table, il_handle handle)
{
    if (!handle_find(table, handle))
        return IL_BAD_HANDLE;
    handle_remove(table, handle);
    return IL_OK;
}

enum il_status handle_table_copy(struct handle_table *to, const struct handle_table *from)
{
    for (; to->used < from->used; piece_pause(50)) {
        il_handle index = grow(to);
        TRY(index);
        struct handle_slot slot = *slot_of(to, index) = *slot_of(from, index);
        to->count += slot.object != NULL;
        if (slot.object)
            object_open(slot.object);
        else if (slot.handle >= IL_HANDLE_LIMIT) /* and not a number that was left out */
            set_free(to, slot_of(to, index), slot.handle);
    }
    return IL_OK;
}

void handle_table_destroy(struct handle_table *table)
{
    for (unsigned index = 0; index < table->used; index++, piece_pause(100))
        handle_close(table, handle_at(table, index));
    for (unsigned i = 0; i < IL_HANDLE_LIMIT / SLOTS_PER_FRAME && table->frames[i]; i++)
        frame_free(table->frames[i]);
    *table = (struct handle_table){0};
}
