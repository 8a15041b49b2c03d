/* There are no files: the functions are declared only, so that linking fails by their names. */
#pragma once

#include <bits/modes.h>
#include <bits/types.h>

struct stat {
    mode_t st_mode;
    off_t st_size;
    time_t st_mtime;
};

int stat(const char *path, struct stat *status);
int fstat(int descriptor, struct stat *status);
int mkdir(const char *path, mode_t mode);
int mkfifo(const char *path, mode_t mode);
