/* Copy files, or standard input, to standard output. */
#include <err.h>
#include <fcntl.h>
#include <unistd.h>

static int copy(int descriptor, const char *name)
{
    static char buffer[16 * 1024];
    long size = descriptor;
    while (descriptor >= 0 && (size = read(descriptor, buffer, sizeof buffer)) > 0)
        if (write(STDOUT_FILENO, buffer, size) != size)
            return 1;
    if (size < 0)
        warn("%s", name);
    return size < 0;
}

int main(int argc, char **argv)
{
    int status = argc > 1 ? 0 : copy(STDIN_FILENO, "standard input");
    for (int i = 1; i < argc; i++) {
        int descriptor = open(argv[i], O_RDONLY);
        status |= copy(descriptor, argv[i]);
        close(descriptor);
    }
    return status;
}
