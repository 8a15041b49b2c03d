/* There is one user, who may do everything; one host name; and one locale. */
#include <locale.h>
#include <pwd.h>
#include <stdbool.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "fail.h"

static struct passwd root = {"root", "x", 0, 0, "root", "/work", "/bin/sh"};
static bool root_was_listed;

uid_t getuid(void)
{
    return 0;
}

uid_t geteuid(void)
{
    return 0;
}

gid_t getgid(void)
{
    return 0;
}

gid_t getegid(void)
{
    return 0;
}

int setuid(uid_t user)
{
    return fail_if(user ? EINVAL : 0);
}

int seteuid(uid_t user)
{
    return fail_if(user ? EINVAL : 0);
}

int setgid(gid_t group)
{
    return fail_if(group ? EINVAL : 0);
}

int setegid(gid_t group)
{
    return fail_if(group ? EINVAL : 0);
}

char *getlogin(void)
{
    return root.pw_name;
}

struct passwd *getpwuid(uid_t user)
{
    return user == root.pw_uid ? &root : NULL;
}

struct passwd *getpwnam(const char *name)
{
    return strcmp(name, root.pw_name) == 0 ? &root : NULL;
}

struct passwd *getpwent(void)
{
    bool is_first = !root_was_listed;
    root_was_listed = true;
    return is_first ? &root : NULL;
}

void setpwent(void)
{
    root_was_listed = false;
}

void endpwent(void)
{
    root_was_listed = false;
}

int gethostname(char *name, size_t size)
{
    return fail_if(strlcpy(name, "interlock", size) < size ? 0 : ENAMETOOLONG);
}

/* SCHED_OTHER has a single priority, so niceness stays 0. */
int nice(int change)
{
    (void)change;
    return 0;
}

int getpriority(int which, id_t who)
{
    (void)who;
    return fail_if((unsigned)which > PRIO_USER ? EINVAL : 0);
}

int setpriority(int which, id_t who, int niceness)
{
    (void)who, (void)niceness;
    return fail_if((unsigned)which > PRIO_USER ? EINVAL : 0);
}

char *setlocale(int category, const char *name)
{
    (void)category;
    return !name || !*name || strcmp(name, "C") == 0 || strcmp(name, "POSIX") == 0 ? "C" : NULL;
}
