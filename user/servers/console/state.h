/* All that the console remembers. It lies in memory that init keeps, so a restarted driver goes on
 * with the same screen and the same unread input. */
#pragma once

#include "servers/server.h"
#include "servers/window.h"

enum { MOST_COLUMNS = 160, MOST_ROWS = 64, INPUT_SIZE = 64 * 1024 };

struct console {
    struct il_screen screen; /* first: init fills it in */
    bool has_started;
    bool is_hosted;      /* the serial line carries frames */
    bool is_interactive; /* a person types: echo, edit lines, heed Ctrl-C */

    /* input.c */
    char input[INPUT_SIZE];
    size_t input_size;
    size_t echoed;   /* so many bytes at the front have been echoed and edited */
    size_t finished; /* of those, so many belong to finished lines */
    size_t module_offset;
    bool after_escape, after_return, input_has_ended, is_watched;

    /* screen.c */
    uint16_t cells[MOST_ROWS][MOST_COLUMNS]; /* as in VGA's text mode: colours above a character */
    int row, column;
    uint8_t colours;
};

_Static_assert(sizeof(struct console) <= CONSOLE_MEMORY_SIZE, "init allots the memory");

extern struct console *console;
extern struct window *window; /* NULL if there is none, or the run must be repeatable */
