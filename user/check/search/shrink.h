#pragma once

#include <stdbool.h>

/* Turns the failure of the last run into a simpler plan that fails in the same way. Gives false if
 * the failure does not repeat. */
bool shrink(void);
