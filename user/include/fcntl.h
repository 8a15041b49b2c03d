/* The flags serve sem_open. There are no files. */
#pragma once

#include <bits/modes.h>
#include <bits/types.h>

#define O_RDONLY 0
#define O_WRONLY 01
#define O_RDWR 02
#define O_CREAT 0100
#define O_EXCL 0200
#define O_TRUNC 01000
#define O_APPEND 02000
#define O_NONBLOCK 04000

/* Declared only, so that a program which needs one is told so by name when it is linked. */
int open(const char *path, int flags, ...);
int creat(const char *path, mode_t mode);
int fcntl(int descriptor, int command, ...);
