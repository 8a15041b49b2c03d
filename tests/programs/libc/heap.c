/* Threads allocate, resize and free one another's blocks, whose contents must survive. */
#include "expect.h"

static _Atomic(unsigned char *) blocks[256];

static unsigned char *fill(unsigned char *block, size_t size)
{
    memset(block, (int)size, size);
    memcpy(block, &size, sizeof size);
    return block;
}

static size_t verify(const unsigned char *block, size_t limit)
{
    size_t size;
    memcpy(&size, block, sizeof size);
    size_t kept = size < limit ? size : limit;
    for (size_t i = kept - 1; i >= sizeof size && i < kept; i -= 1 + kept / 64)
        EXPECT(block[i], size % 256);
    return size;
}

static void *churn(void *id)
{
    uint64_t state = (uint64_t)id;
    for (int i = 0; i < 6000; i++) {
        size_t size = 8 + draw(&state) % (i % 1000 == 0 ? 3000000 : i % 20 == 0 ? 30000 : 200);
        size_t alignment = (size_t)8 << draw(&state) % 10;
        void *block = atomic_exchange(&blocks[draw(&state) % COUNT(blocks)], NULL);
        if (block) {
            block = realloc(block, size);
            verify(block, size);
        } else if (i % 3 == 0) {
            EXPECT(posix_memalign(&block, alignment, size), 0);
            EXPECT((uintptr_t)block % alignment, 0);
        } else {
            block = calloc(size, 1);
            EXPECT(((char *)block)[size - 1] | ((char *)block)[0], 0);
        }
        EXPECT((uintptr_t)block % 16, 0);
        block = atomic_exchange(&blocks[draw(&state) % COUNT(blocks)], fill(block, size));
        if (block)
            verify(block, SIZE_MAX);
        free(block);
    }
    return NULL;
}

int main(void)
{
    volatile size_t huge = SIZE_MAX / 2;
    EXPECT(malloc(huge), NULL);
    EXPECT(errno, ENOMEM);
    EXPECT(calloc(huge, 4), NULL);
    run_team(4, churn);
    puts("intact");
}
