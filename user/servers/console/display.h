/* Character cells on VGA's text screen, or drawn into a frame buffer. */
#pragma once

#include "servers/console/state.h"

/* False, with *rows left at 0, if there is nothing to draw on. */
bool display_init(int *rows, int *columns);

/* Cheap if the cell looks like that already. */
void display_show(int row, int column, uint16_t cell);
