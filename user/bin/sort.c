/* Sort the lines of a file or of standard input. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int compare(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

int main(int argc, char **argv)
{
    if (argc > 2 || (argc == 2 && argv[1][0] == '-'))
        errx(2, "usage: sort [FILE]");
    if (argc == 2 && !freopen(argv[1], "r", stdin))
        err(2, "%s", argv[1]);

    static char **lines;
    size_t count = 0;
    for (char *line = NULL; getline(&line, &(size_t){0}, stdin) > 0; line = NULL) {
        char **more = realloc(lines, (count + 1) * sizeof *lines);
        if (!more)
            err(2, "line %zu", count + 1);
        line[strcspn(line, "\n")] = '\0';
        (lines = more)[count++] = line;
    }
    if (count > 0)
        qsort(lines, count, sizeof *lines, compare);
    for (size_t i = 0; i < count; i++)
        puts(lines[i]);
    return 0;
}
