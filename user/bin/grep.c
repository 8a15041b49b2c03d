/* Show the lines that contain a text. It knows no patterns. */
#include <err.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv)
{
    bool inverts = argc > 1 && strcmp(argv[1], "-v") == 0;
    argv += inverts;
    argc -= inverts;
    if (argc < 2 || argc > 3 || argv[1][0] == '-' || strpbrk(argv[1], "*[^$\\"))
        errx(2, "usage: grep [-v] TEXT [FILE], without patterns");
    if (argv[2] && !freopen(argv[2], "r", stdin))
        err(2, "%s", argv[2]);

    int status = 1;
    char *line = NULL;
    for (size_t size = 0; getline(&line, &size, stdin) > 0;) {
        line[strcspn(line, "\n")] = '\0';
        if (!strstr(line, argv[1]) == inverts)
            status = puts(line) == EOF;
    }
    return status;
}
