/* What is known of a file. */
#pragma once

#include <bits/modes.h>
#include <bits/types.h>

#define S_ISFIFO(mode) ((S_IFMT & (mode)) == S_IFIFO)
#define S_ISCHR(mode) ((S_IFMT & (mode)) == S_IFCHR)
#define S_ISDIR(mode) ((S_IFMT & (mode)) == S_IFDIR)
#define S_ISBLK(mode) ((S_IFMT & (mode)) == S_IFBLK)
#define S_ISREG(mode) ((S_IFMT & (mode)) == S_IFREG)
#define S_ISLNK(mode) ((S_IFMT & (mode)) == S_IFLNK)
#define S_ISSOCK(mode) ((S_IFMT & (mode)) == S_IFSOCK)

struct stat {
    dev_t st_dev, st_rdev;
    ino_t st_ino;
    nlink_t st_nlink;
    mode_t st_mode;
    uid_t st_uid;
    gid_t st_gid;
    off_t st_size;
    blksize_t st_blksize;
    blkcnt_t st_blocks;
    struct timespec st_atim, st_mtim, st_ctim;
};
#define st_atime st_atim.tv_sec
#define st_mtime st_mtim.tv_sec
#define st_ctime st_ctim.tv_sec

int stat(const char *path, struct stat *status);
int lstat(const char *path, struct stat *status);
int fstat(int descriptor, struct stat *status);
int fstatat(int folder, const char *path, struct stat *status, int flags);
int chmod(const char *path, mode_t mode);
int fchmod(int descriptor, mode_t mode);
int mkdir(const char *path, mode_t mode);
int mkfifo(const char *path, mode_t mode);
int mknod(const char *path, mode_t mode, dev_t device);
mode_t umask(mode_t mask);
