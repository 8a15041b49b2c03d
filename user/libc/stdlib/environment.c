/* The environment. Old arrays and strings are not freed, as a program may still point to them. */
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../system/fail.h"

/* The place of the variable, or else of the final NULL. */
static char **place_of(const char *name, size_t length)
{
    static char *nothing[1];
    char **place = environ ? environ : nothing;
    while (*place && (strncmp(*place, name, length) != 0 || (*place)[length] != '='))
        place++;
    return place;
}

char *getenv(const char *name)
{
    char *setting = *place_of(name, strlen(name));
    return setting ? setting + strlen(name) + 1 : NULL;
}

static bool is_name(const char *name)
{
    return name && *name && !strchr(name, '=');
}

int unsetenv(const char *name)
{
    if (!is_name(name))
        return fail(EINVAL);
    for (char **place; *(place = place_of(name, strlen(name)));)
        for (; *place; place++)
            place[0] = place[1];
    return 0;
}

int putenv(char *setting)
{
    static char **ours;
    static size_t room;
    if (!strchr(setting, '='))
        return unsetenv(setting);
    char **place = place_of(setting, strcspn(setting, "="));
    size_t count = environ ? place - environ : 0;
    if (!environ || (!*place && (environ != ours || count + 2 > room))) {
        char **larger = malloc((2 * count + 2) * sizeof *larger);
        if (!larger)
            return -1;
        room = 2 * count + 2;
        larger[count] = NULL;
        environ = ours = count ? memcpy(larger, environ, count * sizeof *larger) : larger;
    }
    if (!environ[count])
        environ[count + 1] = NULL;
    environ[count] = setting;
    return 0;
}

int setenv(const char *name, const char *value, int overwrite)
{
    if (!is_name(name))
        return fail(EINVAL);
    if (!overwrite && getenv(name))
        return 0;
    char *setting = malloc(strlen(name) + strlen(value) + 2);
    if (!setting)
        return -1;
    strcpy(stpcpy(stpcpy(setting, name), "="), value);
    /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): the environment keeps it */
    return putenv(setting);
}

int clearenv(void)
{
    environ = NULL;
    return 0;
}
