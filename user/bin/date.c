/* Show the date and time, or what +FORMAT makes of them. */
#include <err.h>
#include <stdio.h>
#include <time.h>

int main(int argc, char **argv)
{
    if (argc > 2 || (argc == 2 && argv[1][0] != '+'))
        errx(2, "usage: date [+FORMAT]");
    char text[256] = "";
    time_t now = time(NULL);
    strftime(text, sizeof text, argc == 2 ? argv[1] + 1 : "%a %b %e %T %Z %Y", gmtime(&now));
    return puts(text) == EOF;
}
