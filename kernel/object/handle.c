#include "object/handle.h"

unsigned handle_count;

static struct handle_slot *slot_of(const struct handle_table *table, il_handle handle)
{
    unsigned index = (unsigned)handle % IL_HANDLE_LIMIT;
    return index < table->used ? &table->frames[index / SLOTS_PER_FRAME][index % SLOTS_PER_FRAME]
                               : NULL;
}

static il_handle next_handle(struct handle_table *table)
{
    il_handle handle = table->first_free;
    if (handle) {
        table->first_free = slot_of(table, handle)->next_free;
        return handle;
    }
    if (table->used == IL_HANDLE_LIMIT)
        return IL_LIMIT;
    struct handle_slot **frame = &table->frames[table->used / SLOTS_PER_FRAME];
    if (!*frame)
        *frame = frame_allocate(ORDINARY);
    return *frame ? (il_handle)table->used++ : IL_NO_MEMORY;
}

il_handle handle_add(struct handle_table *table, struct object *object)
{
    il_handle handle = next_handle(table);
    if (handle < 0) {
        if (object)
            object_close(object);
        return handle;
    }
    *slot_of(table, handle) = (struct handle_slot){object, handle, 0};
    table->count += object != NULL;
    handle_count += object != NULL;
    return handle;
}

struct object *handle_find(const struct handle_table *table, il_handle handle)
{
    const struct handle_slot *slot = slot_of(table, handle);
    return slot && slot->handle == handle ? slot->object : NULL;
}

enum il_status handle_close(struct handle_table *table, il_handle handle)
{
    struct object *object = handle_find(table, handle);
    if (!object)
        return IL_BAD_HANDLE;
    *slot_of(table, handle) = (struct handle_slot){.next_free = table->first_free};
    /* When the count wraps it skips 0, so the standard streams' numbers never come back. */
    table->first_free = handle <= INT32_MAX - IL_HANDLE_LIMIT
                            ? handle + IL_HANDLE_LIMIT
                            : handle % IL_HANDLE_LIMIT + IL_HANDLE_LIMIT;
    table->count--;
    handle_count--;
    object_close(object);
    return IL_OK;
}

void handle_table_destroy(struct handle_table *table)
{
    for (unsigned index = 0; index < table->used; index++)
        if (slot_of(table, (il_handle)index)->object)
            handle_close(table, slot_of(table, (il_handle)index)->handle);
    for (unsigned i = 0; i < COUNT(table->frames) && table->frames[i]; i++)
        frame_free(table->frames[i]);
    *table = (struct handle_table){0};
}
