#include "call.h"

#include <interlock/protocol.h>

#include "lib/bytes.h"

il_handle __posix_server;

static __attribute__((noinline)) bool connect_to_server(struct il_message *message)
{
    message->tag = IL_NAME_POSIX;
    message->size = message->handle_count = 0;
    if (il_call(IL_NAMES, message, IL_FOREVER) != IL_OK || message->handle_count != 1)
        return false;
    il_handle none = 0;
    if (!__atomic_compare_exchange_n(&__posix_server, &none, message->handles[0], false,
                                     __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST))
        il_close(message->handles[0]);
    return true;
}

long __posix_call(struct posix_call *call)
{
    struct il_message message;
    if (!__posix_server && !connect_to_server(&message))
        return -ENOSYS;

    struct posix_request *request = (struct posix_request *)message.data;
    request->thread = __self_id;
    request->mask = __self->told_mask = __self->signal_mask;
    __builtin_memcpy(request->arguments, call->arguments, sizeof call->arguments);
    message.tag = call->number | (__threads_alive > 1 ? POSIX_MAY_GIVE_UP : 0);
    message.handle_count = 0;
    message.size = offsetof(struct posix_request, enclosure.bytes);
    request->enclosure.address = (uintptr_t)call->input;
    if (call->input_size - 1 < POSIX_ENCLOSED &&
        (uintptr_t)call->input - IL_PAGE_SIZE < IL_SHARED_START) {
        memcpy(request->enclosure.bytes, call->input, call->input_size);
        message.size += call->input_size;
    }
    __self->has_called = true;

    int status = il_call(__posix_server, &message, IL_FOREVER);
    if (status != IL_OK)
        return status == IL_INTERRUPTED ? -ECANCELED
               : status == IL_NO_MEMORY ? -ENOMEM
               : status == IL_LIMIT     ? -EMFILE
                                        : -EIO;
    const struct posix_enclosure *enclosure = (const struct posix_enclosure *)message.data;
    if (message.size > 0)
        memcpy((void *)enclosure->address, enclosure->bytes,
               message.size - sizeof enclosure->address);
    if (message.handle_count > 0)
        call->lent = message.handles[0];
    return message.tag;
}
