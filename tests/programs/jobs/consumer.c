#include "buffer.h"

int main(int argc, char **argv)
{
    (void)argv;
    mended = argc > 1;
    int set = semget(KEY, 2, 0);
    const struct buffer *buffer = shmat(shmget(KEY, 0, 0), NULL, 0);
    for (int item = 0; item < ITEMS; item++) {
        change(set, FULL, -1);
        if (!mended)
            change(set, EMPTY, +1);
        printf("%d\n", buffer->slots[item % SLOTS]); /* gets */
        if (mended)
            change(set, EMPTY, +1);
    }
    return 0;
}
