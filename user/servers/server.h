/* What the servers share: the handles that init gives each, and small helpers. */
#pragma once

#include <interlock.h>
#include <interlock/protocol.h>
#include <stdbool.h>

/* Of their mailboxes. A trace tells by these that a thread waits for input or output. */
#define STREAM_NAMES "standard input", "standard output", "standard error"

enum console_handle {
    CONSOLE_STDIN, /* the receiving ends of the three streams */
    CONSOLE_STDOUT,
    CONSOLE_STDERR,
    CONSOLE_KEYS, /* messages whose data is what was typed */
    CONSOLE_PORTS,
    CONSOLE_INTERRUPT,
    CONSOLE_SCREEN,   /* may be missing */
    CONSOLE_CTRL_C,   /* an event to set */
    CONSOLE_READABLE, /* the event of IL_STREAM_WATCH */
    CONSOLE_MEMORY,   /* shared memory that outlives the driver; it begins with the il_screen */
    CONSOLE_WINDOW,   /* may be missing */
    CONSOLE_HANDLES
};
enum { CONSOLE_MEMORY_SIZE = 160 * 1024, SERIAL_PORT = 0x3f8, SERIAL_LINE = 4 };

enum keyboard_handle {
    KEYBOARD_KEYS,
    KEYBOARD_DATA,
    KEYBOARD_CONTROL,
    KEYBOARD_INTERRUPT,
    KEYBOARD_HANDLES
};
enum { PS2_DATA = 0x60, PS2_CONTROL = 0x64, PS2_LINE = 1 };

/* It has no streams. The window may be missing. */
enum posix_handle {
    POSIX_RECEIVE = IL_FIRST_HANDED,
    POSIX_SEND,
    POSIX_SYSTEM,
    POSIX_WINDOW,
    POSIX_HANDLES
};

enum shell_handle { SHELL_SYSTEM = IL_FIRST_HANDED, SHELL_CTRL_C, SHELL_HANDLES };

/* Looks for WORD or WORD=NUMBER among the kernel's settings, which init passes on as each server's
 * only argument. Gives the number, 1 for a bare word, or 0. */
long server_setting(const char *settings, const char *word);

/* Replies with a result, and with a handle unless that is IL_NO_HANDLE. */
int server_reply(il_handle reply, long result, il_handle handle);

int server_reply_data(il_handle reply, const void *data, size_t size);

/* Like il_receive without waiting, but closes any handles that came unasked. */
int server_receive(il_handle mailbox, struct il_message *request);

void server_set_event(il_handle event, bool is_set);

/* How many bytes an IL_STREAM_READ asks for. */
size_t server_bytes_wanted(const struct il_message *request);

/* Gives the whole boot module with a zero byte behind it, in memory from malloc; or NULL. */
char *server_read_module(const char *name, size_t *size);
