/* What clients and servers say to each other. A request is a call whose tag is one of these; the
 * reply's tag is the result, or a negative enum il_status. */
#pragma once

enum il_request {
    IL_STREAM_WRITE = 1,   /* data: the bytes */
    IL_STREAM_READ,        /* data: a uint32_t, the most bytes wanted; reply: none at the end */
    IL_STREAM_IS_TERMINAL, /* result: 0 or 1 */
    IL_STREAM_WATCH,       /* reply: an event, set while a read would not block */
    IL_NAME_PUBLISH,       /* data: the name; one handle */
    IL_NAME_OPEN,          /* data: the name; reply: one handle */
    IL_NAME_REMOVE,        /* data: the name */
    IL_STREAM_READ_KEYS,   /* as IL_STREAM_READ, but a terminal neither echoes nor edits */
    IL_NAME_POSIX,         /* reply: the POSIX server, which is started if need be */
    IL_NAME_POSIX_IF_UP,   /* the same, or else IL_NOT_FOUND */
};
