#include "servers/console/output.h"

#include <string.h>
#include <sys/param.h>

#include "servers/console/screen.h"
#include "servers/console/uart.h"

void output_command(enum frame command)
{
    if (console->is_hosted)
        uart_write((uint8_t[]){FRAME_ESCAPE, command}, 2);
}

enum { LEAST_BULK = 32 };

/* A ring with one writer and one reader needs no lock. The host takes what the line announces. */
static void write_to_window(const char *data, size_t size)
{
    while (window->output_given - window->output_taken > WINDOW_OUTPUT - (long)size)
        il_sleep(IL_MILLISECOND);
    size_t start = window->output_given % WINDOW_OUTPUT,
           before_end = MIN(size, WINDOW_OUTPUT - start);
    memcpy(window->output + start, data, before_end);
    memcpy(window->output, data + before_end, size - before_end);
    window->output_given += (long)size;
    uint8_t frame[] = {FRAME_ESCAPE, FRAME_BULK, size % 256, size / 256};
    uart_write(frame, sizeof frame);
}

static void write_to_line(const char *data, size_t size)
{
    char line[2 * IL_MESSAGE_SIZE];
    size_t length = 0;
    for (size_t i = 0; i < size; i++) {
        if (console->is_hosted && data[i] == (char)FRAME_ESCAPE)
            line[length++] = data[i];
        else if (!console->is_hosted && data[i] == '\n')
            line[length++] = '\r';
        line[length++] = data[i];
    }
    uart_write(line, length);
}

void output_write(enum frame stream, const char *data, size_t size)
{
    static enum frame current;
    if (stream != current)
        output_command(current = stream);

    if (window && size >= LEAST_BULK)
        write_to_window(data, size);
    else
        write_to_line(data, size);
    screen_write(data, size);
}
