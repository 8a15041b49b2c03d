#include "buffer.h"

#include <string.h>

#include "arena.h"
#include "notes.h"
#include "progress.h"
#include "schedule.h"

value memory_load(uintptr_t address, size_t size)
{
    switch (size) {
    case 1:
        return *(volatile uint8_t *)address;
    case 2:
        return *(volatile uint16_t *)address;
    case 4:
        return *(volatile uint32_t *)address;
    case 8:
        return *(volatile uint64_t *)address;
    default:
        return *(volatile value *)address;
    }
}

void memory_store(uintptr_t address, size_t size, value stored)
{
    switch (size) {
    case 1:
        *(volatile uint8_t *)address = stored;
        break;
    case 2:
        *(volatile uint16_t *)address = stored;
        break;
    case 4:
        *(volatile uint32_t *)address = stored;
        break;
    case 8:
        *(volatile uint64_t *)address = stored;
        break;
    default:
        *(volatile value *)address = stored;
    }
}

void buffer_attach(struct actor *thread)
{
    struct actor *actor = actor_add();
    thread->buffer = actor->buffer = arena_allocate(sizeof *actor->buffer);
    actor->buffer->actor = actor;
    actor->is_buffer = true;
    actor->number = thread->number;
    actor->state = ENDED; /* whenever it is empty */
}

static void announce_oldest(struct buffer *buffer)
{
    const struct store *oldest = &buffer->stores[0];
    buffer->actor->state = buffer->count > 0 ? READY : ENDED;
    buffer->actor->next = (struct step){
        .verb = "others now see",
        .site = oldest->site,
        .object = oldest->address,
        .size = oldest->size,
        .point = ALWAYS,
    };
}

void buffer_store(struct store store)
{
    struct buffer *buffer = self->buffer;
    if (buffer->count == BUFFER_SIZE)
        buffer_drain();
    buffer->stores[buffer->count++] = store;
    announce_oldest(buffer);
}

void buffer_commit_oldest(struct buffer *buffer)
{
    const struct store *oldest = &buffer->stores[0];
    changes += memory_load(oldest->address, oldest->size) != oldest->value;
    memory_store(oldest->address, oldest->size, oldest->value);
    note_value(oldest->value);
    memmove(&buffer->stores[0], &buffer->stores[1], --buffer->count * sizeof *oldest);
    announce_oldest(buffer);
}

void buffer_drain(void)
{
    if (!has_buffered_stores(self))
        return;
    struct note kept = note_withdraw(); /* the step that needs the buffer empty comes after this */
    while (has_buffered_stores(self)) {
        history_add(self, self->buffer->stores[0].address, false);
        note_step(self->buffer->actor);
        buffer_commit_oldest(self->buffer);
    }
    note_restore(kept);
}

static bool overlaps(const struct store *store, uintptr_t address, size_t size)
{
    return store->address < address + size && address < store->address + store->size;
}

bool buffer_overlaps(const struct buffer *buffer, uintptr_t address, size_t size)
{
    for (uint32_t i = 0; i < buffer->count; i++)
        if (overlaps(&buffer->stores[i], address, size))
            return true;
    return false;
}

value buffer_load(uintptr_t address, size_t size)
{
    for (uint32_t i = self->buffer ? self->buffer->count : 0; i-- > 0;) {
        const struct store *store = &self->buffer->stores[i];
        if (store->address == address && store->size == size)
            return store->value;
        if (overlaps(store, address, size)) {
            buffer_drain();
            break;
        }
    }
    return memory_load(address, size);
}
