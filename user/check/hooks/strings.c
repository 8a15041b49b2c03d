/* Strings and arrays. A function reads no further than it has to: what lies beyond may be another
 * thread's, or nobody's. */
#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "../base/hash.h"
#include "call.h"

#define ANY SIZE_MAX

static size_t length_of(const char *text, size_t limit)
{
    size_t size = text_size(text, limit);
    return size && !text[size - 1] ? size - 1 : size;
}

static void reads_up_to(const void *start, const void *found, size_t otherwise)
{
    reads(start, found ? (size_t)((const char *)found - (const char *)start) + 1 : otherwise);
}

/* ---- Reading ---- */

static void compares(const char *a, const char *b, size_t limit, bool ignores_case)
{
    size_t same = 0;
    while (same < limit && a[same] &&
           (ignores_case ? tolower(a[same]) == tolower(b[same]) : a[same] == b[same]))
        same++;
    reads(a, same < limit ? same + 1 : limit);
    reads(b, same < limit ? same + 1 : limit);
}

WRAP_BEFORE(size_t, strlen, (const char *text), (text), reads_text(text))
WRAP_BEFORE(size_t, strnlen, (const char *text, size_t limit), (text, limit),
            reads(text, text_size(text, limit)))
WRAP_BEFORE(int, strcmp, (const char *a, const char *b), (a, b), compares(a, b, ANY, false))
WRAP_BEFORE(int, strcoll, (const char *a, const char *b), (a, b), compares(a, b, ANY, false))
WRAP_BEFORE(int, strcasecmp, (const char *a, const char *b), (a, b), compares(a, b, ANY, true))
WRAP_BEFORE(int, strncmp, (const char *a, const char *b, size_t limit), (a, b, limit),
            compares(a, b, limit, false))
WRAP_BEFORE(int, strncasecmp, (const char *a, const char *b, size_t limit), (a, b, limit),
            compares(a, b, limit, true))
WRAP_BEFORE(int, memcmp, (const void *a, const void *b, size_t size), (a, b, size), reads(a, size),
            reads(b, size))
WRAP_BEFORE(char *, strrchr, (const char *text, int c), (text, c), reads_text(text))
WRAP_AFTER(void *, memchr, (const void *bytes, int c, size_t size), (bytes, c, size),
           reads_up_to(bytes, result, size))
WRAP_AFTER(char *, strchr, (const char *text, int c), (text, c),
           reads_up_to(text, result, result ? 0 : text_size(text, ANY)))
WRAP_AFTER(char *, strpbrk, (const char *text, const char *set), (text, set), reads_text(set),
           reads_up_to(text, result, result ? 0 : text_size(text, ANY)))
WRAP_AFTER(char *, strstr, (const char *text, const char *part), (text, part), reads_text(part),
           reads(text, result ? result - text + length_of(part, ANY) : text_size(text, ANY)))
WRAP_AFTER(size_t, strspn, (const char *text, const char *set), (text, set), reads_text(set),
           reads(text, result + 1))
WRAP_AFTER(size_t, strcspn, (const char *text, const char *set), (text, set), reads_text(set),
           reads(text, result + 1))

/* ---- Copying. memcpy and its closest kin are in memory.c ---- */

static void copies(char *to, const char *from, size_t limit, size_t written)
{
    reads(from, text_size(from, limit));
    writes(to, written);
}

static void appends(char *to, const char *from, size_t limit)
{
    reads_text(to);
    copies(to + length_of(to, ANY), from, limit, length_of(from, limit) + 1);
}

WRAP_BEFORE(char *, stpcpy, (char *to, const char *from), (to, from),
            copies(to, from, ANY, text_size(from, ANY)))
WRAP_BEFORE(char *, strncpy, (char *to, const char *from, size_t size), (to, from, size),
            copies(to, from, size, size))
WRAP_BEFORE(size_t, strlcpy, (char *to, const char *from, size_t size), (to, from, size),
            copies(to, from, ANY, text_size(from, size)))
WRAP_BEFORE(char *, strcat, (char *to, const char *from), (to, from), appends(to, from, ANY))
WRAP_BEFORE(char *, strncat, (char *to, const char *from, size_t limit), (to, from, limit),
            appends(to, from, limit))
WRAP_BEFORE(void, bzero, (void *to, size_t size), (to, size), writes(to, size))
WRAP_BEFORE(void, bcopy, (const void *from, void *to, size_t size), (from, to, size),
            reads(from, size), writes(to, size))
WRAP_AFTER(char *, strdup, (const char *text), (text), reads_text(text), writes_text(result))
WRAP_AFTER(char *, strndup, (const char *text, size_t limit), (text, limit),
           reads(text, text_size(text, limit)), writes_text(result))
WRAP_AFTER(int, strerror_r, (int error, char *buffer, size_t size), (error, buffer, size),
           writes(buffer, text_size(buffer, size)))

/* ---- Splitting ---- */

/* From where the call began to where the next will. A separator there has become a zero. */
static void has_split(const char *from, const char *separators, const char *rest)
{
    reads_text(separators);
    if (!from || !rest) {
        reads_text(from);
        return;
    }
    bool has_cut = rest > from && rest[-1] == '\0';
    reads(from, rest - from + !has_cut);
    writes(rest - 1, has_cut);
}

static char *next_token(bool is_watched, char *text, const char *separators, char **rest)
{
    if (is_watched)
        writes(rest, sizeof *rest);
    const char *from = text ? text : *rest;
    char *token = REAL(strtok_r)(text, separators, rest);
    if (is_watched)
        has_split(from, separators, *rest);
    return token;
}

char *WRAP(strtok_r)(char *text, const char *separators, char **rest)
{
    return next_token(BEGIN_USE(strtok_r), text, separators, rest);
}

char *WRAP(strtok)(char *text, const char *separators)
{
    static char *rest = "";
    name_object((uintptr_t)&rest, "the state of strtok", 0);
    bool is_watched = BEGIN_USE(strtok);
    hidden_state -= mix((uintptr_t)rest, 0);
    char *token = next_token(is_watched, text, separators, &rest);
    hidden_state += mix((uintptr_t)rest, 0);
    return token;
}

char *WRAP(strsep)(char **rest, const char *separators)
{
    bool is_watched = BEGIN_USE(strsep);
    if (is_watched)
        writes(rest, sizeof *rest);
    char *token = REAL(strsep)(rest, separators);
    if (is_watched)
        has_split(token, separators, *rest);
    return token;
}

/* ---- Numbers ---- */

/* As far as the byte that ends the number. */
static void reads_number(const char *text)
{
    size_t size = 0;
    while (isspace((unsigned char)text[size]))
        size++;
    while (isalnum((unsigned char)text[size]) || text[size] == '-' || text[size] == '+' ||
           text[size] == '.')
        size++;
    reads(text, size + 1);
}

#define FROM_TEXT(type, name)                                                                      \
    WRAP_BEFORE(type, name, (const char *text), (text), reads_number(text))
#define TO_INTEGER(type, name)                                                                     \
    WRAP_BEFORE(type, name, (const char *text, char **end, int base), (text, end, base),           \
                reads_number(text), writes(end, sizeof *end))
#define TO_FLOAT(type, name)                                                                       \
    WRAP_BEFORE(type, name, (const char *text, char **end), (text, end), reads_number(text),       \
                writes(end, sizeof *end))

FROM_TEXT(int, atoi)
FROM_TEXT(long, atol)
FROM_TEXT(long long, atoll)
FROM_TEXT(double, atof)
TO_INTEGER(long, strtol)
TO_INTEGER(long long, strtoll)
TO_INTEGER(unsigned long, strtoul)
TO_INTEGER(unsigned long long, strtoull)
TO_INTEGER(intmax_t, strtoimax)
TO_INTEGER(uintmax_t, strtoumax)
TO_FLOAT(float, strtof)
TO_FLOAT(double, strtod)
TO_FLOAT(long double, strtold)

/* ---- Arrays. The program's comparison reads for itself, and may let other threads in ---- */

void WRAP(qsort)(void *items, size_t count, size_t size, int (*compare)(const void *, const void *))
{
    size_t moved = count > 1 ? count * size : 0;
    if (BEGIN_USE(qsort))
        writes(items, moved);
    REAL(qsort)(items, count, size, compare);
    if (BEGIN_USE(qsort))
        writes(items, moved);
}
