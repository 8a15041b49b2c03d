/* Inside the demos' library: from the command line to a variant and its settings. */
#pragma once

#include "demo.h"

struct common_settings {
    int quiet, verbose, watch, peer;
};
extern struct common_settings common;

/* Stores every setting and gives the variant, or NULL if the demo has none. Ends the program after
 * --help (status 0) or a mistake (status 2). */
const struct variant *options_read(const struct demo *demo, int argc, char **argv);

void narration_begin(void (*draw)(void));
