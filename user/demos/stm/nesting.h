#pragma once

#include "../common/demo.h"

extern int movers, rounds;

void nest_closed(void), nest_openly(void);
