/* There is no System V IPC: linking fails by the name of any function that a program needs. */
#pragma once

#include <bits/types.h>

enum { IPC_PRIVATE, IPC_CREAT = 01000, IPC_EXCL = 02000, IPC_NOWAIT = 04000 };
enum { IPC_RMID, IPC_SET, IPC_STAT };

key_t ftok(const char *path, int project);
