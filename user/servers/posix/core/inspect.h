/* Questions about the server's state, for a checker that drives it. They change nothing. */
#pragma once

#include "servers/posix/core/world.h"

/* Of the thread's parked call. The second answers with world_describe. */
il_time server_deadline_of(pid_t process, uint32_t thread);
void server_describe(pid_t process, uint32_t thread);

bool server_has_handlers(pid_t process);

/* IL_FOREVER if none is set. */
il_time server_first_timer(void);
