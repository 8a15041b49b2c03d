/* A read that is cancelled has taken nothing. Not for the host, since glibc before 2.41 fails it.
 */
#include "family.h"

enum { BYTES = 20000 };

static int ends[2];
static atomic_long taken;

static void *take(void *unused)
{
    for (char byte; read(ends[0], &byte, 1) == 1;)
        taken++;
    return unused;
}

int main(void)
{
    static char bytes[BYTES];
    for (int round = 0; round < 200; round++) {
        taken = 0;
        EXPECT(pipe(ends), 0);
        EXPECT(write(ends[1], bytes, BYTES) + close(ends[1]), BYTES);
        pthread_t thread = start(take, NULL);
        while (taken <= round % 5)
            continue;
        pthread_cancel(thread);
        finish(thread);
        EXPECT(taken + read(ends[0], bytes, BYTES) + close(ends[0]), BYTES);
    }
    return 0;
}
