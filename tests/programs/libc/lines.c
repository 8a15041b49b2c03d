/* Threads print lines that are longer than the buffer, one call each. */
#include "expect.h"

static void *print(void *id)
{
    char half[701] = "";
    memset(half, 'a' + (int)(long)id, sizeof half - 1);
    for (int i = 0; i < 20; i++)
        printf("%s%s\n", half, half);
    return NULL;
}

int main(void)
{
    run_team(4, print);
}
