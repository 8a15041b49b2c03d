/* A parent and its child count in shared memory. It is right, and has too many orders to cover. */
#include <assert.h>
#include <semaphore.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { ROUNDS = 10 };

int main(void)
{
    struct {
        sem_t lock;
        int count;
    } *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    sem_init(&shared->lock, 1, 1);
    pid_t child = fork();
    for (int i = 0; i < ROUNDS; i++) {
        sem_wait(&shared->lock);
        shared->count++;
        sem_post(&shared->lock);
    }
    if (child == 0)
        return 0;
    wait(NULL);
    assert(shared->count == 2 * ROUNDS);
}
