/* Prints each argument in brackets, a word on standard error, and exits with their number. */
#include <stdio.h>

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++)
        printf("[%s]", argv[i]);
    fprintf(stderr, "error\n");
    return argc - 1;
}
