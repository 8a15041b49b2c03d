/* Output goes to the serial line, and to the screen if there is one. */
#pragma once

#include "servers/console/frames.h"
#include "servers/console/state.h"

/* `stream` is FRAME_STDOUT or FRAME_STDERR. */
void output_write(enum frame stream, const char *data, size_t size);

/* Does nothing unless hosted. */
void output_command(enum frame command);
