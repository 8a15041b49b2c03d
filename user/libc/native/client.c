/* The client's side of <interlock/protocol.h>. */
#include <interlock.h>
#include <interlock/protocol.h>

#include "lib/bytes.h"

static void compose(struct il_message *message, enum il_request tag, const void *data, size_t size)
{
    message->tag = tag;
    message->size = size;
    message->handle_count = 0;
    memcpy(message->data, data, size);
}

static long ask(il_handle server, struct il_message *message, il_time deadline)
{
    int status;
    do /* a driver that died over our request is restarted by init, so ask again */
        status = il_call(server, message, deadline);
    while (status == IL_NO_REPLY);
    return status == IL_OK ? message->tag : status;
}

static il_handle ask_for_handle(il_handle server, struct il_message *message)
{
    long result = ask(server, message, IL_FOREVER);
    if (result < 0)
        return (il_handle)result;
    return message->handle_count == 1 ? message->handles[0] : IL_INVALID;
}

long il_stream_write(il_handle stream, const void *data, size_t size)
{
    struct il_message message;
    for (size_t done = 0; done < size;) {
        size_t piece = size - done < IL_MESSAGE_SIZE ? size - done : IL_MESSAGE_SIZE;
        compose(&message, IL_STREAM_WRITE, (const char *)data + done, piece);
        long result = ask(stream, &message, IL_FOREVER);
        if (result < 0)
            return result;
        done += piece;
    }
    return (long)size;
}

long il_stream_read(il_handle stream, void *data, size_t size, il_time deadline)
{
    struct il_message message;
    uint32_t wanted = size < IL_MESSAGE_SIZE ? size : IL_MESSAGE_SIZE;
    if (wanted == 0)
        return 0;
    compose(&message, IL_STREAM_READ, &wanted, sizeof wanted);
    long result = ask(stream, &message, deadline);
    if (result < 0)
        return result == IL_PEER_GONE ? 0 : result;
    if (message.size > wanted)
        return IL_INVALID;
    memcpy(data, message.data, message.size);
    return message.size;
}

int il_stream_is_terminal(il_handle stream)
{
    struct il_message message;
    compose(&message, IL_STREAM_IS_TERMINAL, "", 0);
    return ask(stream, &message, IL_FOREVER) == 1;
}

il_handle il_stream_watch(il_handle stream)
{
    struct il_message message;
    compose(&message, IL_STREAM_WATCH, "", 0);
    return ask_for_handle(stream, &message);
}

/* A name that is too long is cut just past the limit, where the server refuses it. */
static void compose_name(struct il_message *message, enum il_request tag, const char *name)
{
    compose(message, tag, name, strnlen(name, IL_NAME_LIMIT) + 1);
}

int il_name_publish(const char *name, il_handle handle)
{
    struct il_message message;
    compose_name(&message, IL_NAME_PUBLISH, name);
    message.handles[message.handle_count++] = handle;
    return (int)ask(IL_NAMES, &message, IL_FOREVER);
}

il_handle il_name_open(const char *name)
{
    struct il_message message;
    compose_name(&message, IL_NAME_OPEN, name);
    return ask_for_handle(IL_NAMES, &message);
}

int il_name_remove(const char *name)
{
    struct il_message message;
    compose_name(&message, IL_NAME_REMOVE, name);
    return (int)ask(IL_NAMES, &message, IL_FOREVER);
}
