#include "servers/console/input.h"

#include <string.h>
#include <sys/param.h>

#include "servers/console/output.h"
#include "servers/console/uart.h"

enum { CTRL_C = 3, CTRL_D = 4, CTRL_U = 21, DELETE = 127, MOST_READERS = 64 };

/* The newest is served first. We cannot tell that a reader was killed until a reply fails, and this
 * way the dead sink to the bottom. */
static struct reader {
    il_handle reply;
    bool by_lines;
    size_t wanted;
} readers[MOST_READERS];
static size_t reader_count;

void input_add_reader(il_handle reply, size_t wanted, bool by_lines)
{
    if (reader_count == MOST_READERS) {
        il_close(readers[0].reply); /* if it lives, it asks again */
        memmove(readers, readers + 1, --reader_count * sizeof *readers);
    }
    readers[reader_count++] = (struct reader){reply, by_lines && console->is_interactive, wanted};
}

static void cut(size_t at, size_t size)
{
    console->input_size -= size;
    memmove(console->input + at, console->input + at + size, console->input_size - at);
}

void input_add_byte(char byte)
{
    if (console->is_interactive) {
        bool completes_crlf = byte == '\n' && console->after_return;
        console->after_return = byte == '\r';
        if (completes_crlf)
            return;
        if (byte == '\r')
            byte = '\n';
        if (byte == CTRL_C) {
            console->input_size = console->echoed = console->finished = 0;
            il_event_set(CONSOLE_CTRL_C);
        }
    }
    if (console->input_size < INPUT_SIZE)
        console->input[console->input_size++] = byte;
}

static bool has_asked;

/* We asked when we had nothing, so there is room. */
static void take_from_window(void)
{
    size_t size = MIN((size_t)window->input_size, INPUT_SIZE - console->input_size);
    memcpy(console->input + console->input_size, window->input, size);
    console->input_size += size;
    has_asked = false;
}

static void add_from_line(int byte)
{
    bool is_command = console->after_escape;
    console->after_escape = console->is_hosted && !is_command && byte == FRAME_ESCAPE;
    if (is_command && byte == FRAME_END_OF_INPUT)
        console->input_has_ended = true;
    else if (is_command && byte == FRAME_BULK && window)
        take_from_window();
    else if (!console->after_escape)
        input_add_byte((char)byte);
}

/* A person's keys are taken at once, for Ctrl-C's sake. Other input stays with the host until it is
 * asked for, so none is ever dropped. */
static bool wants_input(void)
{
    return !console->input_has_ended &&
           (console->is_interactive ||
            (console->input_size == 0 && (reader_count > 0 || console->is_watched)));
}

/* A repeatable run has all of its input in a boot module. False if this run has none. */
static bool fetch_from_module(void)
{
    size_t wanted = console->input_size == 0 ? IL_MESSAGE_SIZE : 0;
    long size = il_module_read("input", console->module_offset, console->input, wanted);
    if (size < 0)
        return false;
    console->input_has_ended = wanted > 0 && size == 0;
    console->module_offset += size;
    console->input_size += size;
    return true;
}

static void fetch_from_line(void)
{
    if (!has_asked)
        output_command(FRAME_WANT_INPUT);
    has_asked = true;
    uint8_t bytes[IL_MESSAGE_SIZE];
    uart_listen(true);
    for (size_t i = 0, count = uart_read(bytes, sizeof bytes); i < count; i++)
        add_from_line(bytes[i]);
}

static void erase_character(void)
{
    while (console->echoed > console->finished) {
        char last = console->input[--console->echoed];
        cut(console->echoed, 1);
        if ((last & 0xc0) != 0x80) { /* not the tail of a UTF-8 character */
            output_write(FRAME_STDOUT, "\b \b", 3);
            return;
        }
    }
}

/* Echoes and edits until a line is finished. Gives true if Ctrl-D is next, on an empty line. */
static bool edit_line(void)
{
    while (console->finished == 0 && console->echoed < console->input_size) {
        char byte = console->input[console->echoed];
        if (byte == CTRL_D && console->echoed == 0)
            return true;
        if (byte == '\n' || byte == '\t' || ((unsigned char)byte >= ' ' && byte != DELETE)) {
            output_write(FRAME_STDOUT, &byte, 1);
            console->echoed++;
        } else {
            cut(console->echoed, 1);
        }
        if (byte == '\b' || byte == DELETE)
            erase_character();
        while (byte == CTRL_U && console->echoed > 0)
            erase_character();
        if (byte == '\n' || byte == CTRL_D)
            console->finished = console->echoed;
    }
    return false;
}

/* Gives true if the reader is done with, alive or not. */
static bool answer_reader(const struct reader *reader)
{
    bool is_ctrl_d = reader->by_lines && edit_line();
    bool waits_for_line = reader->by_lines && !console->input_has_ended;
    size_t size = waits_for_line ? console->finished : console->input_size;
    if (size == 0 && !is_ctrl_d && !console->input_has_ended)
        return false;
    size = is_ctrl_d ? 0 : MIN(size, reader->wanted);
    if (server_reply_data(reader->reply, console->input, size) == IL_OK) {
        cut(0, size + is_ctrl_d);
        console->echoed -= MIN(size, console->echoed);
        console->finished -= MIN(size, console->finished);
    }
    return true;
}

static bool is_readable(void)
{
    if (console->input_has_ended || !console->is_interactive)
        return console->input_has_ended || console->input_size > 0;
    return console->finished > 0 || memchr(console->input, '\n', console->input_size) ||
           memchr(console->input, CTRL_D, console->input_size);
}

bool input_advance(void)
{
    for (;;) {
        if (wants_input() && !fetch_from_module())
            fetch_from_line();
        if (reader_count == 0 || !answer_reader(&readers[reader_count - 1]))
            break;
        reader_count--;
    }
    if (console->is_watched)
        server_set_event(CONSOLE_READABLE, is_readable());
    return wants_input();
}
