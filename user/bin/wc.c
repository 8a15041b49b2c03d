/* Count the lines, words and bytes of a file or of standard input. */
#include <ctype.h>
#include <err.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv)
{
    const char *wanted = argc > 1 && argv[1][0] == '-' ? *++argv + 1 : "lwc",
               *name = argc > 0 ? argv[1] : NULL;
    if (!*wanted || wanted[strspn(wanted, "lwc")] || (name && argv[2]))
        errx(2, "usage: wc [-lwc] [FILE]");
    if (name && !freopen(name, "r", stdin))
        err(1, "%s", name);

    long counts[3] = {0};
    for (int previous = ' ', byte; (byte = getchar()) != EOF; previous = byte) {
        counts[0] += byte == '\n';
        counts[1] += isspace(previous) && !isspace(byte);
        counts[2]++;
    }
    for (int i = 0, shown = 0; i < 3; i++)
        if (strchr(wanted, "lwc"[i]))
            printf(shown++ ? " %ld" : "%ld", counts[i]);
    printf("%s%s\n", name ? " " : "", name ? name : "");
    return 0;
}
