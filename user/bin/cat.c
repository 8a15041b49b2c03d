/* Copy standard input to standard output. */
#include <interlock.h>

int main(void)
{
    char buffer[IL_MESSAGE_SIZE];
    long size;
    while ((size = il_stream_read(IL_STDIN, buffer, sizeof buffer, IL_FOREVER)) > 0)
        if (il_stream_write(IL_STDOUT, buffer, size) < 0)
            return 1;
    return size < 0;
}
