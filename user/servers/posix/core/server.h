/* The server's logic as a state machine: these are the events that drive it. Each returns once
 * every call that can be answered has been. */
#pragma once

#include "servers/posix/core/world.h"

enum folder_use { FOLDER_NONE, FOLDER_READ, FOLDER_WRITE };

/* With `describes_at_once` a wait is described as it begins, and not only after a while. */
bool server_init(enum folder_use folder, bool describes_at_once);

/* `enclosed` is how many bytes the request's enclosure has. */
void server_request(pid_t sender, il_handle reply, long number, const struct posix_request *request,
                    size_t enclosed);

void server_bury(const struct il_obituary *obituary);
void server_tick(void);

/* To one job, or to all for 0. False if no process was there to be told. */
bool server_ctrl_c(pid_t job);

/* Drops the parked calls whose callers have given up. */
void server_tidy(void);

void server_shut_down(void);
