/* Reading a command line. Both read byte by byte, so what follows the line is left for a program.
 * They give false at the end of the input. */
#pragma once

#include "servers/shell/parse.h"

/* From a person: with cursor keys, history, and Tab to complete a name. `names` has a line for each
 * command, its name first. */
bool editor_read(char line[LINE_SIZE], const char *prompt, const char *names);

/* From a script. Of a line that is too long, nothing is kept. */
bool script_read(char line[LINE_SIZE], bool *is_too_long);
