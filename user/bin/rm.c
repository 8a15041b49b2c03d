/* Remove files; with -f, one that is missing is no error. */
#include <err.h>
#include <errno.h>
#include <stdbool.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    bool is_forced = false;
    for (int letter; (letter = getopt(argc, argv, "f")) >= 0; is_forced = true)
        if (letter == '?')
            return 2;
    int status = 0;
    for (int i = optind; i < argc; i++) {
        if (unlink(argv[i]) < 0 && !(is_forced && errno == ENOENT)) {
            warn("%s", argv[i]);
            status = 1;
        }
    }
    return status;
}
