/* Do nothing for so many seconds. */
#include <interlock.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    char *end = NULL;
    double seconds = argc == 2 ? strtod(argv[1], &end) : -1;
    if (!(seconds >= 0 && seconds < 1e9) || end == argv[1] || *end) {
        fprintf(stderr, "usage: sleep SECONDS\n");
        return 2;
    }
    return il_sleep((il_time)(seconds * IL_SECOND)) != IL_OK;
}
