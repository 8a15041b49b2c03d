#pragma once

#include <bits/access.h>
#include <bits/seek.h>
#include <bits/types.h>
#include <stdint.h>

#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2

ssize_t read(int descriptor, void *data, size_t size);
ssize_t write(int descriptor, const void *data, size_t size);
ssize_t pread(int descriptor, void *data, size_t size, off_t offset);
ssize_t pwrite(int descriptor, const void *data, size_t size, off_t offset);
off_t lseek(int descriptor, off_t offset, int whence);
int close(int descriptor);
int dup(int descriptor);
int dup2(int descriptor, int copy);
int pipe(int ends[2]);
int isatty(int descriptor);
int lockf(int descriptor, int command, off_t length);
int ftruncate(int descriptor, off_t size);
int fsync(int descriptor);
int fdatasync(int descriptor);

int access(const char *path, int wanted);
int truncate(const char *path, off_t size);
int link(const char *path, const char *further);
int symlink(const char *target, const char *path);
ssize_t readlink(const char *path, char *target, size_t size);
int unlink(const char *path);
int unlinkat(int folder, const char *path, int flags);
int rmdir(const char *path);
int chdir(const char *path);
int fchdir(int descriptor);
char *getcwd(char *path, size_t size);

pid_t fork(void);
pid_t vfork(void);
int execl(const char *path, const char *argument, ...);
int execle(const char *path, const char *argument, ...);
int execlp(const char *file, const char *argument, ...);
int execv(const char *path, char *const argv[]);
int execve(const char *path, char *const argv[], char *const environment[]);
int execvp(const char *file, char *const argv[]);
pid_t getppid(void);
pid_t getpgrp(void);
pid_t getpgid(pid_t process);
pid_t getsid(pid_t process);
int setpgid(pid_t process, pid_t group);
int setpgrp(void);
pid_t setsid(void);
extern char **environ;

unsigned alarm(unsigned seconds);
useconds_t ualarm(useconds_t microseconds, useconds_t period);
unsigned sleep(unsigned seconds);
int usleep(useconds_t microseconds);
int pause(void);
_Noreturn void _exit(int status);

pid_t getpid(void);
uid_t getuid(void);
uid_t geteuid(void);
gid_t getgid(void);
gid_t getegid(void);
int setuid(uid_t user);
int seteuid(uid_t user);
int setgid(gid_t group);
int setegid(gid_t group);
char *getlogin(void);
int gethostname(char *name, size_t size);
int nice(int change);
int getpagesize(void);
long syscall(long number, ...);
#ifdef _GNU_SOURCE
pid_t gettid(void);
int dup3(int descriptor, int copy, int flags);
int pipe2(int ends[2], int flags);
int execvpe(const char *file, char *const argv[], char *const environment[]);
#define TEMP_FAILURE_RETRY(call)                                                                   \
    __extension__({                                                                                \
        long __result;                                                                             \
        do                                                                                         \
            __result = (call);                                                                     \
        while (__result == -1 && errno == EINTR);                                                  \
        __result;                                                                                  \
    })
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
#define _POSIX_FSYNC _POSIX_VERSION
#define _POSIX_MAPPED_FILES _POSIX_VERSION
#define _POSIX_MEMORY_PROTECTION _POSIX_VERSION
#define _POSIX_MESSAGE_PASSING _POSIX_VERSION
#define _POSIX_REALTIME_SIGNALS _POSIX_VERSION
#define _POSIX_SHARED_MEMORY_OBJECTS _POSIX_VERSION
#define _POSIX_JOB_CONTROL 1
#define _XOPEN_VERSION 700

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
#define _SC_FSYNC 20
#define _SC_MAPPED_FILES 21
#define _SC_MEMORY_PROTECTION 22
#define _SC_MESSAGE_PASSING 23
#define _SC_REALTIME_SIGNALS 24
#define _SC_SHARED_MEMORY_OBJECTS 25
#define _SC_JOB_CONTROL 26

/* Options that do not, and limits that are not fixed. */
#define _SC_ASYNCHRONOUS_IO 42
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
#define _SC_ARG_MAX 72
#define _SC_CHILD_MAX 73
#define _SC_OPEN_MAX 74
#define _SC_SIGQUEUE_MAX 75
#define _SC_RTSIG_MAX 76
#define _SC_TIMER_MAX 77
#define _SC_DELAYTIMER_MAX 78
#define _SC_MQ_OPEN_MAX 79
#define _SC_MQ_PRIO_MAX 80

long pathconf(const char *path, int name);
long fpathconf(int descriptor, int name);
#define _PC_NAME_MAX 0
#define _PC_PATH_MAX 1
#define _PC_PIPE_BUF 2

/* Declared only, so that a program which needs it is told so by name when it is linked. */
void *sbrk(intptr_t increment);
