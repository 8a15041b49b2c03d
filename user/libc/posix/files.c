/* Files by their names. */
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../stdio/variadic.h"
#include "call.h"
#include "files.h"

/* To the server, no path means the descriptor itself. */
#define PATH(path) ((path) ? (path) : (const char *)1)

/* tools/interlock shows the host's folder only to a program that has this function. */
__attribute__((noinline, used)) long __ask_by_path(struct posix_call *call)
{
    return __posix_result(__posix_wait(call, BY_PLAIN_HANDLER, call->number == POSIX_open));
}

static int open_with(int folder, const char *path, int flags, va_list arguments)
{
    return __open(folder, path, flags, flags & O_CREAT ? va_arg(arguments, mode_t) : 0);
}

int open(const char *path, int flags, ...)
{
    return WITH_ARGUMENTS(flags, open_with(AT_FDCWD, path, flags, arguments));
}

int openat(int folder, const char *path, int flags, ...)
{
    return WITH_ARGUMENTS(flags, open_with(folder, path, flags, arguments));
}

int creat(const char *path, mode_t mode)
{
    return __open(AT_FDCWD, path, O_WRONLY | O_CREAT | O_TRUNC, mode);
}

off_t lseek(int descriptor, off_t offset, int whence)
{
    return DO(seek, descriptor, offset, whence);
}

int ftruncate(int descriptor, off_t size)
{
    return (int)DO(truncate, descriptor, size);
}

int truncate(const char *path, off_t size)
{
    int descriptor = size < 0 ? fail(EINVAL) : __open(AT_FDCWD, path, O_WRONLY | O_NONBLOCK, 0);
    if (descriptor < 0)
        return -1;
    long result = ASK(truncate, descriptor, size), closed = ASK(close, descriptor);
    return (int)__posix_result(result < 0 ? result : closed);
}

int fsync(int descriptor)
{
    return descriptor < 0 ? fail(EBADF) : (int)DO(sync, descriptor);
}

int fdatasync(int descriptor)
{
    return descriptor < 0 ? fail(EBADF) : (int)DO(sync, descriptor);
}

int fstatat(int folder, const char *path, struct stat *status, int flags)
{
    return flags & ~AT_SYMLINK_NOFOLLOW ? fail(EINVAL) : BY_PATH(stat, folder, PATH(path), status);
}

int stat(const char *path, struct stat *status)
{
    return BY_PATH(stat, AT_FDCWD, PATH(path), status);
}

int lstat(const char *path, struct stat *status)
{
    return BY_PATH(stat, AT_FDCWD, PATH(path), status);
}

int fstat(int descriptor, struct stat *status)
{
    return (int)DO(stat, descriptor, NULL, status);
}

/* The one user may do everything, but for running what nobody may run. */
int access(const char *path, int wanted)
{
    struct stat status;
    if (wanted & ~(R_OK | W_OK | X_OK))
        return fail(EINVAL);
    if (BY_PATH(stat, AT_FDCWD, PATH(path), &status) < 0)
        return -1;
    return fail_if(wanted & X_OK && !S_ISDIR(status.st_mode) && !(status.st_mode & 0111) ? EACCES
                                                                                         : 0);
}

int chmod(const char *path, mode_t mode)
{
    return BY_PATH(chmod, AT_FDCWD, PATH(path), mode);
}

int fchmod(int descriptor, mode_t mode)
{
    return (int)DO(chmod, descriptor, NULL, mode);
}

mode_t umask(mode_t mask)
{
    return (mode_t)ASK(umask, mask);
}

int mkdir(const char *path, mode_t mode)
{
    return BY_PATH(make_node, path, S_IFDIR | (mode & ALLPERMS));
}

int mkfifo(const char *path, mode_t mode)
{
    return BY_PATH(make_node, path, S_IFIFO | (mode & ALLPERMS));
}

int mknod(const char *path, mode_t mode, dev_t device)
{
    (void)device;
    return S_ISDIR(mode) ? fail(EPERM)
                         : BY_PATH(make_node, path, mode & S_IFMT ? mode : mode | S_IFREG);
}

int link(const char *path, const char *further)
{
    return BY_PATH(link, path, further);
}

/* There are no symbolic links. The host's are seen as what they lead to. */
int symlink(const char *target, const char *path)
{
    (void)target, (void)path;
    return fail(EPERM);
}

ssize_t readlink(const char *path, char *target, size_t size)
{
    (void)target, (void)size;
    return BY_PATH(stat, AT_FDCWD, PATH(path), &(struct stat){0}) < 0 ? -1 : fail(EINVAL);
}

int unlinkat(int folder, const char *path, int flags)
{
    return flags & ~AT_REMOVEDIR ? fail(EINVAL) : BY_PATH(unlink, folder, path, flags != 0);
}

int unlink(const char *path)
{
    return BY_PATH(unlink, AT_FDCWD, path, false);
}

int rmdir(const char *path)
{
    return BY_PATH(unlink, AT_FDCWD, path, true);
}

int remove(const char *path)
{
    int result = BY_PATH(unlink, AT_FDCWD, path, false);
    return result < 0 && errno == EISDIR ? BY_PATH(unlink, AT_FDCWD, path, true) : result;
}

int rename(const char *from, const char *to)
{
    return BY_PATH(rename, from, to);
}

int chdir(const char *path)
{
    return BY_PATH(chdir, AT_FDCWD, PATH(path));
}

int fchdir(int descriptor)
{
    return (int)DO(chdir, descriptor, NULL);
}

static char *whole_path(const char *path, char *buffer, size_t size)
{
    char *to = buffer ? buffer : malloc(size);
    if (to && BY_PATH(getcwd, path, to, size) == 0)
        return to;
    if (!buffer)
        free(to);
    return NULL;
}

char *getcwd(char *path, size_t size)
{
    return path && !size ? (fail(EINVAL), NULL) : whole_path(NULL, path, size ? size : PATH_MAX);
}

char *realpath(const char *path, char *resolved)
{
    return path ? whole_path(path, resolved, PATH_MAX) : (fail(EINVAL), NULL);
}

long fpathconf(int descriptor, int name)
{
    (void)descriptor;
    return name == _PC_NAME_MAX   ? NAME_MAX
           : name == _PC_PATH_MAX ? PATH_MAX
           : name == _PC_PIPE_BUF ? PIPE_BUF
                                  : fail(EINVAL);
}

long pathconf(const char *path, int name)
{
    (void)path;
    return fpathconf(0, name);
}

/* ---- Temporary files ---- */

bool __fill_pattern(char *pattern)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
    static uint64_t count;
    enum { PLACES = 6 };
    size_t length = strlen(pattern);
    if (length < PLACES || strcmp(pattern + length - PLACES, "XXXXXX") != 0)
        return !fail(EINVAL);
    do {
        uint64_t bits =
            (il_now() + __atomic_add_fetch(&count, 1, __ATOMIC_RELAXED)) * 0x9e3779b97f4a7c15 >> 16;
        for (size_t i = length - PLACES; i < length; i++, bits /= sizeof letters - 1)
            pattern[i] = letters[bits % (sizeof letters - 1)];
    } while (ASK(stat, AT_FDCWD, pattern, &(struct stat){0}) == 0);
    return true;
}

/* Another process may take the name between our look and our claim. */
int __create_unique(char *pattern, bool is_folder)
{
    while (__fill_pattern(pattern)) {
        int result = is_folder ? BY_PATH(make_node, pattern, S_IFDIR | S_IRWXU)
                               : __open(AT_FDCWD, pattern, O_RDWR | O_CREAT | O_EXCL, 0600);
        if (result >= 0 || errno != EEXIST)
            return result;
        memset(pattern + strlen(pattern) - 6, 'X', 6);
    }
    return -1;
}

int mkstemp(char *pattern)
{
    return __create_unique(pattern, false);
}

char *mkdtemp(char *pattern)
{
    return __create_unique(pattern, true) == 0 ? pattern : NULL;
}

char *tmpnam(char *path)
{
    static char own[L_tmpnam];
    path = strcpy(path ? path : own, P_tmpdir "/fileXXXXXX");
    __fill_pattern(path);
    return path;
}
