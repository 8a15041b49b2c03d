/* A small terminal on the screen: text, colours, and the ANSI commands that the shell and the demos
 * use. Both functions do nothing if there is no screen. */
#pragma once

#include <stddef.h>

void screen_init(void);
void screen_write(const char *data, size_t size);
