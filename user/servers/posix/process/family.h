/* Parents and children: fork, wait, zombies and orphans, groups and sessions. */
#pragma once

#include "servers/posix/process/process.h"

/* Tells the parent, through wait and SIGCHLD. `news` is a CLD_ code. */
void family_tell(struct process *child, int news, int status);

/* For a process that has just become a zombie. It may be forgotten at once. */
void family_mourn(struct process *process, const struct il_obituary *obituary);
