/* A race on a file's name: a thread looks, finds nothing, and creates the file; but in between
 * another has done so. */
#pragma once

#include "watch.h"

void names_note_missing(const void *name);
void names_check_creation(const void *name, bool was_there);
