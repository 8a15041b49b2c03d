/* What the rest of the library needs of files. These set errno. */
#pragma once

#include <sys/stat.h>

#include "call.h"

long __ask_by_path(struct posix_call *call);
#define BY_PATH(...) ((int)__ask_by_path(&(struct posix_call){REQUEST(__VA_ARGS__)}))

static inline int __open(int folder, const char *path, int flags, mode_t mode)
{
    return BY_PATH(open, folder, path, flags, mode);
}

/* Both replace the pattern's final XXXXXX. The second gives a descriptor, or 0 for a folder. */
bool __fill_pattern(char *pattern);
int __create_unique(char *pattern, bool is_folder);
