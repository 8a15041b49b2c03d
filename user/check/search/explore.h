/* The explorer: it has runs made until one fails or the search is over, and shows the failure. */
#pragma once

#include "course.h"

_Noreturn void explore(struct search_options options);
