/* A stack of free nodes, and threads that take some and give them back. */
#pragma once

#include "../common/demo.h"

enum { NODES = 4 }; /* numbered from 1; 0 is "none" */

void run_stack(void (*push)(uint32_t node), uint32_t (*pop)(void));

/* For a pop to call between looking at the stack and changing it. */
void has_seen(uint32_t top, uint32_t below);

void tagged(void), aba(void);
