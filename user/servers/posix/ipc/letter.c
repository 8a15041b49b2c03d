#include "servers/posix/ipc/letter.h"

#include "servers/posix/core/quota.h"

static struct letter *spare; /* a queue's letters are often all of one size */

struct letter *letter_create(size_t size)
{
    struct letter *letter =
        spare && spare->size == size ? spare : quota_allocate(sizeof *letter + size);
    if (!letter)
        return NULL;
    if (letter == spare)
        spare = NULL;
    letter->size = size;
    list_init(&letter->link);
    return letter;
}

void letter_free(struct letter *letter)
{
    list_remove(&letter->link);
    quota_free(spare);
    spare = letter;
}

void letters_free(struct list *letters)
{
    while (!list_is_empty(letters))
        /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): what was freed has left the list */
        letter_free(container_of(letters->next, struct letter, link));
}
