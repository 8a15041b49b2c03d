/* The statuses in words. */
#include <interlock.h>

static const char *const texts[] = {
    [-IL_OK] = "success",
    [-IL_TIMED_OUT] = "timed out",
    [-IL_INTERRUPTED] = "interrupted",
    [-IL_CLOSED] = "the object was closed",
    [-IL_OWNER_DIED] = "the mutex's owner died",
    [-IL_NOT_OWNER] = "not the mutex's owner",
    [-IL_ALREADY_OWNER] = "already the mutex's owner",
    [-IL_CHANGED] = "the futex word has changed",
    [-IL_PEER_GONE] = "the other side is gone",
    [-IL_NO_REPLY] = "the call was dropped without a reply",
    [-IL_BAD_HANDLE] = "no such handle",
    [-IL_WRONG_TYPE] = "wrong type of handle",
    [-IL_BAD_ADDRESS] = "bad address",
    [-IL_INVALID] = "invalid argument",
    [-IL_NO_MEMORY] = "out of memory",
    [-IL_LIMIT] = "limit reached",
    [-IL_NOT_FOUND] = "not found",
    [-IL_DENIED] = "not allowed",
    [-IL_BUSY] = "already taken",
    [-IL_NO_SUCH_CALL] = "no such system call",
    [-IL_UPCALLED] = "interrupted by a signal",
};

const char *il_status_text(long status)
{
    if (status <= -(long)(sizeof texts / sizeof *texts))
        return "unknown status";
    return texts[status > 0 ? IL_OK : -status];
}
