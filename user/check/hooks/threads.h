#pragma once

#include <stdint.h>

/* Makes the caller the first actor. Its own stack ends here; the arguments lie above. */
void main_thread_begins(uintptr_t stack_pointer);
