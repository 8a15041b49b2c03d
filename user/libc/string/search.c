/* Comparing, searching and splitting strings. */
#include <ctype.h>
#include <stdint.h>
#include <string.h>

int strncasecmp(const char *left, const char *right, size_t limit)
{
    for (size_t i = 0; i < limit; i++) {
        int difference = tolower((unsigned char)left[i]) - tolower((unsigned char)right[i]);
        if (difference || !left[i])
            return difference;
    }
    return 0;
}

int strcasecmp(const char *left, const char *right)
{
    return strncasecmp(left, right, SIZE_MAX);
}

int strcoll(const char *left, const char *right)
{
    return strcmp(left, right);
}

int ffs(int bits)
{
    return bits ? __builtin_ctz(bits) + 1 : 0;
}

void *memchr(const void *bytes, int byte, size_t size)
{
    for (const char *at = bytes; size > 0; at++, size--)
        if (*at == (char)byte)
            return (void *)at;
    return NULL;
}

char *strchr(const char *text, int c)
{
    while (*text && *text != (char)c)
        text++;
    return *text == (char)c ? (char *)text : NULL;
}

char *strrchr(const char *text, int c)
{
    for (size_t i = strlen(text) + 1; i-- > 0;)
        if (text[i] == (char)c)
            return (char *)text + i;
    return NULL;
}

char *strstr(const char *text, const char *part)
{
    for (size_t length = strlen(part); strncmp(text, part, length) != 0; text++)
        if (!*text)
            return NULL;
    return (char *)text;
}

size_t strspn(const char *text, const char *accepted)
{
    size_t length = 0;
    while (text[length] && strchr(accepted, text[length]))
        length++;
    return length;
}

size_t strcspn(const char *text, const char *rejected)
{
    size_t length = 0;
    while (!strchr(rejected, text[length]))
        length++;
    return length;
}

char *strpbrk(const char *text, const char *wanted)
{
    text += strcspn(text, wanted);
    return *text ? (char *)text : NULL;
}

char *strsep(char **restrict rest, const char *restrict separators)
{
    char *token = *rest;
    if (token && (*rest = strpbrk(token, separators)) != NULL)
        *(*rest)++ = '\0';
    return token;
}

char *strtok_r(char *restrict text, const char *restrict separators, char **restrict rest)
{
    char *token = text ? text : *rest;
    token += strspn(token, separators);
    *rest = token + strcspn(token, separators);
    if (**rest)
        *(*rest)++ = '\0';
    return *token ? token : NULL;
}

char *strtok(char *restrict text, const char *restrict separators)
{
    static char *rest = "";
    return strtok_r(text, separators, &rest);
}
