#pragma once

#include <bits/types.h>
#include <stdint.h>

#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2

/* There are no descriptors but those three. */
ssize_t read(int descriptor, void *data, size_t size);
ssize_t write(int descriptor, const void *data, size_t size);
int isatty(int descriptor);

unsigned sleep(unsigned seconds);
int usleep(useconds_t microseconds);
int pause(void);
_Noreturn void _exit(int status);

pid_t getpid(void);
uid_t getuid(void);
uid_t geteuid(void);
int getpagesize(void);
long syscall(long number, ...);
#ifdef _GNU_SOURCE
pid_t gettid(void);
#endif

extern char *optarg;
extern int optind, opterr, optopt;
int getopt(int argc, char *const argv[], const char *letters);

#define _POSIX_VERSION 200809L
#define _POSIX_BARRIERS _POSIX_VERSION
#define _POSIX_CLOCK_SELECTION _POSIX_VERSION
#define _POSIX_CPUTIME _POSIX_VERSION
#define _POSIX_MONOTONIC_CLOCK _POSIX_VERSION
#define _POSIX_PRIORITY_SCHEDULING _POSIX_VERSION
#define _POSIX_READER_WRITER_LOCKS _POSIX_VERSION
#define _POSIX_SEMAPHORES _POSIX_VERSION
#define _POSIX_SPIN_LOCKS _POSIX_VERSION
#define _POSIX_THREADS _POSIX_VERSION
#define _POSIX_THREAD_ATTR_STACKADDR _POSIX_VERSION
#define _POSIX_THREAD_ATTR_STACKSIZE _POSIX_VERSION
#define _POSIX_THREAD_CPUTIME _POSIX_VERSION
#define _POSIX_THREAD_PRIORITY_SCHEDULING _POSIX_VERSION
#define _POSIX_THREAD_PRIO_INHERIT _POSIX_VERSION
#define _POSIX_THREAD_PRIO_PROTECT _POSIX_VERSION
#define _POSIX_THREAD_PROCESS_SHARED _POSIX_VERSION
#define _POSIX_THREAD_SAFE_FUNCTIONS _POSIX_VERSION
#define _POSIX_TIMEOUTS _POSIX_VERSION
#define _POSIX_TIMERS _POSIX_VERSION

long sysconf(int name);

/* Options that exist. */
#define _SC_VERSION 0
#define _SC_BARRIERS 1
#define _SC_CLOCK_SELECTION 2
#define _SC_CPUTIME 3
#define _SC_MONOTONIC_CLOCK 4
#define _SC_PRIORITY_SCHEDULING 5
#define _SC_READER_WRITER_LOCKS 6
#define _SC_SEMAPHORES 7
#define _SC_SPIN_LOCKS 8
#define _SC_THREADS 9
#define _SC_THREAD_ATTR_STACKADDR 10
#define _SC_THREAD_ATTR_STACKSIZE 11
#define _SC_THREAD_CPUTIME 12
#define _SC_THREAD_PRIORITY_SCHEDULING 13
#define _SC_THREAD_PRIO_INHERIT 14
#define _SC_THREAD_PRIO_PROTECT 15
#define _SC_THREAD_PROCESS_SHARED 16
#define _SC_THREAD_SAFE_FUNCTIONS 17
#define _SC_TIMEOUTS 18
#define _SC_TIMERS 19

/* Options that do not, and limits that are not fixed. */
#define _SC_MAPPED_FILES 40
#define _SC_REALTIME_SIGNALS 41
#define _SC_SHARED_MEMORY_OBJECTS 42
#define _SC_THREAD_SPORADIC_SERVER 43
#define _SC_SEM_NSEMS_MAX 44

/* Numbers. */
#define _SC_PAGESIZE 60
#define _SC_PAGE_SIZE _SC_PAGESIZE
#define _SC_NPROCESSORS_CONF 61
#define _SC_NPROCESSORS_ONLN 62
#define _SC_PHYS_PAGES 63
#define _SC_AVPHYS_PAGES 64
#define _SC_CLK_TCK 65
#define _SC_SEM_VALUE_MAX 66
#define _SC_THREAD_DESTRUCTOR_ITERATIONS 67
#define _SC_THREAD_KEYS_MAX 68
#define _SC_THREAD_STACK_MIN 69
#define _SC_THREAD_THREADS_MAX 70
#define _SC_LEVEL1_DCACHE_LINESIZE 71

/* Declared only, so that a program which needs one is told so by name when it is linked. */
pid_t fork(void);
pid_t getppid(void);
int execl(const char *path, const char *argument, ...);
int execlp(const char *file, const char *argument, ...);
int execv(const char *path, char *const argv[]);
int execvp(const char *file, char *const argv[]);
unsigned alarm(unsigned seconds);
int pipe(int ends[2]);
int close(int descriptor);
int dup(int descriptor);
int dup2(int descriptor, int copy);
off_t lseek(int descriptor, off_t offset, int whence);
int ftruncate(int descriptor, off_t size);
int unlink(const char *path);
long pathconf(const char *path, int name);
enum { _PC_NAME_MAX, _PC_PATH_MAX };
void *sbrk(intptr_t increment);
