/* Anonymous memory that can be read and written; any other mapping is refused. */
#pragma once

#include <bits/types.h>

#define PROT_NONE 0
#define PROT_READ 1
#define PROT_WRITE 2
#define PROT_EXEC 4
#define MAP_SHARED 1
#define MAP_PRIVATE 2
#define MAP_FIXED 0x10
#define MAP_ANONYMOUS 0x20
#define MAP_ANON MAP_ANONYMOUS
#define MAP_FAILED ((void *)-1)

void *mmap(void *hint, size_t size, int protection, int flags, int descriptor, off_t offset);
int munmap(void *address, size_t size);

/* Declared only, so that a program which needs one is told so by name when it is linked. */
int mprotect(void *address, size_t size, int protection);
int shm_open(const char *name, int flags, mode_t mode);
int shm_unlink(const char *name);
