/* System calls for mailboxes. */
#include "object/mailbox.h"
#include "syscall/calls.h"

long sys_mailbox_create(user_address name, unsigned capacity, user_address ends_at,
                        user_address caller)
{
    if (capacity == 0 || capacity > IL_MAILBOX_LIMIT)
        return IL_INVALID;
    struct send_end *send_end = mailbox_create(capacity);
    if (!send_end)
        return IL_NO_MEMORY;
    struct il_mailbox ends;
    ends.receive = (il_handle)syscall_give(&send_end->mailbox->object, name, caller);
    ends.send = (il_handle)syscall_give(&send_end->object, name, caller);
    long status = MIN(MIN(ends.receive, ends.send), IL_OK);
    if (status == IL_OK)
        status = copy_to_user(ends_at, &ends, sizeof ends);
    if (status != IL_OK) {
        sys_close(ends.receive);
        sys_close(ends.send);
    }
    return status;
}

/* The envelope's count is gone afterwards, whatever the result. */
static enum il_status post(struct mailbox *mailbox, struct envelope *envelope, user_address message,
                           deadline_t deadline)
{
    enum il_status status = envelope_fill(envelope, message);
    if (status == IL_OK)
        status = mailbox_send(mailbox, envelope, deadline);
    if (status != IL_OK)
        object_close(&envelope->object);
    return status;
}

long sys_send(il_handle handle, user_address message, deadline_t deadline)
{
    LOOK_UP(struct send_end, end, handle, &send_end_type);
    struct mailbox *mailbox = end->mailbox;
    struct envelope *envelope = envelope_create(&mailbox->object, false);
    if (!envelope)
        return IL_NO_MEMORY;
    object_pin(&mailbox->object);
    enum il_status status = post(mailbox, envelope, message, deadline);
    object_unpin(&mailbox->object);
    return status;
}

FAST long sys_receive(il_handle handle, user_address message, deadline_t deadline)
{
    LOOK_UP(struct mailbox, mailbox, handle, &receive_end_type);
    object_pin(&mailbox->object);
    enum il_status status = mailbox_receive(mailbox, message, deadline);
    object_unpin(&mailbox->object);
    return status;
}

FAST long sys_call(il_handle handle, user_address message, deadline_t deadline)
{
    LOOK_UP(struct send_end, end, handle, &send_end_type);
    struct mailbox *mailbox = end->mailbox;
    struct envelope *envelope = envelope_create(&mailbox->object, true);
    if (!envelope)
        return IL_NO_MEMORY;
    object_pin(&mailbox->object);
    object_pin(&envelope->object);

    enum il_status status = post(mailbox, envelope, message, deadline);
    if (status == IL_OK)
        status = wait_queue_wait(&envelope->caller, deadline);
    envelope->caller_waits = false;
    if (envelope->outcome == IL_OK) { /* even if we timed out a moment before: it is not lost */
        envelope->is_call = false;
        status = envelope_deliver(envelope, message);
        if (status != IL_OK)
            envelope_empty(envelope);
    } else if (status == IL_OK) {
        status = envelope->outcome;
    }

    object_unpin(&envelope->object);
    object_unpin(&mailbox->object);
    return status;
}

FAST long sys_reply(il_handle handle, user_address message)
{
    LOOK_UP(struct envelope, envelope, handle, &envelope_type);
    enum il_status status = IL_PEER_GONE;
    if (envelope->caller_waits && envelope->outcome != IL_OK) {
        TRY(envelope_fill(envelope, message));
        status = envelope->outcome = IL_OK;
        wait_queue_wake_one(&envelope->caller);
    }
    sys_close(handle);
    return status;
}

FAST long sys_reply_and_receive(il_handle reply, il_handle receive_end, user_address message,
                                deadline_t deadline)
{
    long status = sys_reply(reply, message);
    return status == IL_OK || status == IL_PEER_GONE ? sys_receive(receive_end, message, deadline)
                                                     : status;
}
