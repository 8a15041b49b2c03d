/* System calls by which a server deals with a caller that waits for its reply. */
#include "object/envelope.h"
#include "syscall/syscall.h"

static long find_caller(il_handle reply, struct envelope **found, struct thread **caller)
{
    LOOK_UP(struct envelope, envelope, reply, &envelope_type);
    if (current_process()->job)
        return IL_DENIED;
    if (wait_queue_is_empty(&envelope->caller))
        return IL_PEER_GONE;
    *found = envelope;
    *caller = wait_queue_first(&envelope->caller)->thread;
    return IL_OK;
}

static long transfer(il_handle reply, uintptr_t theirs, user_address ours, size_t size, bool writes)
{
    struct envelope *envelope = NULL;
    struct thread *caller = NULL;
    TRY(size > IL_TRANSFER_SIZE ? IL_LIMIT : find_caller(reply, &envelope, &caller));
    page_entry needed = PAGE_USER | (writes ? PAGE_WRITABLE : 0);
    for (size_t done = 0, piece; done < size; done += piece) {
        uintptr_t address = theirs + done;
        piece = MIN(size - done, PAGE_SIZE - address % PAGE_SIZE);
        TRY(space_touch(caller->space, address));
        page_entry page = *page_table_find(caller->space->root, address);
        if ((page & (needed | PAGE_DEVICE)) != needed)
            return IL_BAD_ADDRESS;
        char *bytes = (char *)page_frame(page) + address % PAGE_SIZE;
        TRY(writes ? copy_from_user(bytes, ours + done, piece)
                   : copy_to_user(ours + done, bytes, piece));
    }
    return IL_OK;
}

long sys_caller_read(il_handle reply, uintptr_t from, user_address to, size_t size)
{
    return transfer(reply, from, to, size, false);
}

long sys_caller_write(il_handle reply, uintptr_t to, user_address from, size_t size)
{
    return transfer(reply, to, from, size, true);
}

/* From here on the watchdog judges the wait like one for an object of the job's own. */
long sys_caller_describe(il_handle reply, user_address text, enum il_waker waker)
{
    struct envelope *envelope = NULL;
    struct thread *caller = NULL;
    TRY(find_caller(reply, &envelope, &caller));
    TRY(copy_text_from_user(envelope->awaited, text, sizeof envelope->awaited));
    envelope->caller.kind = WAIT_TOLD;
    envelope->caller.name = envelope->awaited;
    envelope->object.job = waker == IL_WOKEN_BY_SERVER ? 0 : user_thread_of(caller)->object.job;
    envelope->object.is_exported = waker != IL_WOKEN_BY_OWN_JOB;
    TRACE_QUEUE(TRACE_REQUEUE, caller, &envelope->caller);
    return IL_OK;
}
