/* Count the lines, words and bytes of standard input. */
#include <ctype.h>
#include <stdio.h>

int main(void)
{
    long lines = 0, words = 0, bytes = 0;
    for (int previous = ' ', byte; (byte = getchar()) != EOF; previous = byte) {
        lines += byte == '\n';
        words += isspace(previous) && !isspace(byte);
        bytes++;
    }
    printf("%ld %ld %ld\n", lines, words, bytes);
    return 0;
}
