/* List a folder; -l adds sizes, and -a the hidden names. */
#include <dirent.h>
#include <err.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_long;

static void show(const char *name)
{
    struct stat status;
    if (stat(name, &status) < 0)
        err(2, "%s", name);
    if (is_long)
        printf("%c %10ld ",
               S_ISDIR(status.st_mode)    ? 'd'
               : S_ISFIFO(status.st_mode) ? 'p'
                                          : '-',
               status.st_size);
    puts(name);
}

int main(int argc, char **argv)
{
    const char *name = ".";
    bool shows_all = false;
    for (int i = 1; i < argc; i++) {
        is_long |= argv[i][0] == '-' && strchr(argv[i], 'l');
        shows_all |= argv[i][0] == '-' && strchr(argv[i], 'a');
        name = argv[i][0] == '-' ? name : argv[i];
    }
    struct dirent **entries;
    int count = chdir(name) < 0 ? -1 : scandir(".", &entries, NULL, alphasort);
    if (count < 0)
        show(name);
    for (int i = 0; i < count; i++)
        if (shows_all || entries[i]->d_name[0] != '.')
            show(entries[i]->d_name);
    return 0;
}
