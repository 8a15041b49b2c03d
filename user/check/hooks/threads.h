#pragma once

#include "../model/actor.h"

/* Makes the caller a new actor. Its own stack ends here; the arguments lie above. */
void main_thread_begins(uintptr_t stack_pointer);

/* For fork: the first gives the child's actor, and the child then calls the second. */
struct actor *thread_copy(struct process *process);
void thread_is_copied(void);
