/* Reading folders, and taking paths apart. */
#include <dirent.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>

#include "files.h"

struct __folder {
    int descriptor;
    struct dirent entry;
};

DIR *fdopendir(int descriptor)
{
    struct stat status;
    if (DO(stat, descriptor, NULL, &status) < 0 || fail_if(S_ISDIR(status.st_mode) ? 0 : ENOTDIR))
        return NULL;
    DIR *folder = malloc(sizeof *folder);
    if (folder)
        folder->descriptor = descriptor;
    return folder;
}

DIR *opendir(const char *path)
{
    int descriptor = __open(AT_FDCWD, path, O_RDONLY | O_DIRECTORY | O_CLOEXEC, 0);
    DIR *folder = descriptor < 0 ? NULL : fdopendir(descriptor);
    if (!folder && descriptor >= 0)
        ASK(close, descriptor);
    return folder;
}

struct dirent *readdir(DIR *folder)
{
    return DO(read_folder, folder->descriptor, &folder->entry) > 0 ? &folder->entry : NULL;
}

void seekdir(DIR *folder, long place)
{
    ASK(seek, folder->descriptor, place, SEEK_SET);
}

void rewinddir(DIR *folder)
{
    seekdir(folder, 0);
}

long telldir(DIR *folder)
{
    return DO(seek, folder->descriptor, 0, SEEK_CUR);
}

int dirfd(DIR *folder)
{
    return folder->descriptor;
}

int closedir(DIR *folder)
{
    if (!folder)
        return fail(EINVAL);
    int descriptor = folder->descriptor;
    free(folder);
    return (int)DO(close, descriptor);
}

int alphasort(const struct dirent **left, const struct dirent **right)
{
    return strcmp((*left)->d_name, (*right)->d_name);
}

static bool append(struct dirent ***list, int count, const struct dirent *entry)
{
    struct dirent **longer = realloc(*list, (count + 1UL) * sizeof(void *));
    if (!longer)
        return false;
    *list = longer;
    longer[count] = malloc(sizeof *entry);
    return longer[count] && memcpy(longer[count], entry, sizeof *entry);
}

int scandir(const char *path, struct dirent ***entries, int (*wants)(const struct dirent *),
            int (*compare)(const struct dirent **, const struct dirent **))
{
    DIR *folder = opendir(path);
    if (!folder)
        return -1;
    struct dirent **list = NULL, *entry;
    int count = 0;
    while ((entry = readdir(folder)) != NULL) {
        if (wants && !wants(entry))
            continue;
        if (!append(&list, count, entry))
            break;
        count++;
    }
    closedir(folder);
    if (entry) {
        while (count > 0)
            free(list[--count]);
        free(list);
        return fail(ENOMEM);
    }
    if (compare)
        qsort(list, count, sizeof(void *), (int (*)(const void *, const void *))compare);
    *entries = list;
    return count;
}

/* Cuts slashes off the end, and gives the place of the last one that is left, or NULL. */
static char *last_slash(char *path)
{
    for (size_t length = strlen(path); length > 1 && path[length - 1] == '/';)
        path[--length] = '\0';
    return strrchr(path, '/');
}

char *basename(char *path)
{
    char *slash = path ? last_slash(path) : NULL;
    return !path || !*path ? "." : slash && slash[1] ? slash + 1 : path;
}

char *dirname(char *path)
{
    char *slash = path ? last_slash(path) : NULL;
    if (!slash)
        return ".";
    slash[1] = '\0';
    last_slash(path);
    return path;
}
