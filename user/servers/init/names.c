#include "servers/init/names.h"

#include <string.h>

#include "servers/init/posix.h"
#include "servers/server.h"

enum { MOST_NAMES = 512 };

static struct entry {
    char name[IL_NAME_LIMIT];
    il_handle handle;
} entries[MOST_NAMES];
static size_t entry_count;

static struct entry *find(const char *name)
{
    for (size_t i = 0; i < entry_count; i++)
        if (strcmp(entries[i].name, name) == 0)
            return &entries[i];
    return NULL;
}

static long publish(struct il_message *request)
{
    if (request->handle_count != 1)
        return IL_INVALID;
    if (find(request->data))
        return IL_BUSY;
    if (entry_count == MOST_NAMES)
        return IL_LIMIT;
    strlcpy(entries[entry_count].name, request->data, IL_NAME_LIMIT);
    entries[entry_count++].handle = request->handles[--request->handle_count];
    return IL_OK;
}

static long answer(struct il_message *request, il_handle *found)
{
    if (request->tag == IL_NAME_POSIX || request->tag == IL_NAME_POSIX_IF_UP) {
        il_handle server = posix_server(request->tag == IL_NAME_POSIX);
        *found = server < 0 ? IL_NO_HANDLE : server;
        return server < 0 ? server : IL_OK;
    }
    if (request->size == 0 || request->size > IL_NAME_LIMIT || request->data[request->size - 1])
        return IL_INVALID;
    if (request->tag == IL_NAME_PUBLISH)
        return publish(request);
    if (request->tag != IL_NAME_OPEN && request->tag != IL_NAME_REMOVE)
        return IL_INVALID;
    struct entry *entry = find(request->data);
    if (!entry)
        return IL_NOT_FOUND;
    if (request->tag == IL_NAME_OPEN) {
        *found = entry->handle;
    } else {
        il_close(entry->handle);
        *entry = entries[--entry_count];
    }
    return IL_OK;
}

void names_serve(il_handle mailbox)
{
    struct il_message request;
    if (il_receive(mailbox, &request, IL_NO_WAIT) != IL_OK)
        return;
    il_handle found = IL_NO_HANDLE;
    long result = answer(&request, &found);
    while (request.handle_count > 0)
        il_close(request.handles[--request.handle_count]);
    server_reply(request.reply, result, found);
}
