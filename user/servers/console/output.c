#include "servers/console/output.h"

#include "servers/console/screen.h"
#include "servers/console/uart.h"

void output_command(enum frame command)
{
    if (console->is_hosted)
        uart_write((uint8_t[]){FRAME_ESCAPE, command}, 2);
}

void output_write(enum frame stream, const char *data, size_t size)
{
    static enum frame current;
    if (stream != current)
        output_command(current = stream);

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
    screen_write(data, size);
}
