/* Starting the POSIX server, which is done only when a program first needs it. */
#pragma once

#include <interlock.h>
#include <stdbool.h>

/* `window` may be IL_NO_HANDLE. */
void posix_prepare(il_handle system, il_handle window, const char *settings);

/* The sending end of its mailbox, or a negative status. */
il_handle posix_server(bool starts);

/* Lets it finish its work, if it was ever started. */
void posix_shut_down(void);
