/* List the programs. */
#include <interlock.h>
#include <stdio.h>

int main(void)
{
    char buffer[IL_MESSAGE_SIZE];
    for (long offset = 0, size;
         (size = il_module_read("help.txt", offset, buffer, sizeof buffer)) > 0; offset += size)
        fwrite(buffer, 1, size, stdout);
    printf("\nA demo lists its variants with --help. The shell also knows\n"
           "  a | b    a &    a; b    a && b    a <FILE >FILE    wait    kill PROCESS    exit "
           "[STATUS]\n"
           "  Tab to complete, the arrow keys, Ctrl-C to stop a program, Ctrl-D to leave\n");
    return 0;
}
