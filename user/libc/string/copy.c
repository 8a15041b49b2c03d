/* Copying and joining strings. */
#include <stdlib.h>
#include <string.h>

static char *copy_and_end(char *to, const char *from, size_t length)
{
    memcpy(to, from, length);
    to[length] = '\0';
    return to + length;
}

char *stpcpy(char *restrict to, const char *restrict from)
{
    return copy_and_end(to, from, strlen(from));
}

char *strcpy(char *restrict to, const char *restrict from)
{
    copy_and_end(to, from, strlen(from));
    return to;
}

char *strncpy(char *restrict to, const char *restrict from, size_t size)
{
    size_t length = strnlen(from, size);
    memset(to + length, 0, size - length);
    return memcpy(to, from, length);
}

char *strcat(char *restrict to, const char *restrict from)
{
    copy_and_end(to + strlen(to), from, strlen(from));
    return to;
}

char *strncat(char *restrict to, const char *restrict from, size_t limit)
{
    copy_and_end(to + strlen(to), from, strnlen(from, limit));
    return to;
}

char *strndup(const char *text, size_t limit)
{
    size_t length = strnlen(text, limit);
    char *copy = malloc(length + 1);
    if (copy)
        copy_and_end(copy, text, length);
    return copy;
}

char *strdup(const char *text)
{
    return strndup(text, SIZE_MAX);
}

void bzero(void *to, size_t size)
{
    memset(to, 0, size);
}

void bcopy(const void *from, void *to, size_t size)
{
    memmove(to, from, size);
}
