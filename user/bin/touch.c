/* Make those of the files that do not exist. */
#include <err.h>
#include <fcntl.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    if (argc < 2)
        errx(2, "usage: touch FILE...");
    for (int i = 1; i < argc; i++)
        if (access(argv[i], F_OK) < 0 && close(open(argv[i], O_WRONLY | O_CREAT, DEFFILEMODE)) < 0)
            errx(1, "%s cannot be made", argv[i]);
    return 0;
}
