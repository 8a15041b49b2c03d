/* greed WHAT: takes until it is refused, says how, and goes on trying for ever. For Interlock only.
 * greed check: uses a little of everything, and prints the count of free frames. */
#include "family.h"

#include <errno.h>
#include <interlock.h>
#include <sys/msg.h>
#include <sys/sem.h>

static void say_refused(long count)
{
    printf("refused after %ld: %s.\n", count, strerror(errno));
}

static _Noreturn void spin(void)
{
    for (;;)
        il_pause();
}

static void bomb(void)
{
    atomic_long *forks = shared(2 * sizeof *forks), *refusals = forks + 1;
    for (;;) {
        pid_t child = fork();
        *forks += child > 0;
        if (child < 0 && ++*refusals == 1)
            say_refused(*forks);
    }
}

static void *stand_by(void *unused)
{
    for (;;)
        sleep(100);
    return unused;
}

static void threads(void)
{
    long count = 0;
    while ((errno = pthread_create(&(pthread_t){0}, NULL, stand_by, NULL)) == 0)
        count++;
    say_refused(count);
}

/* The heap, and then what is kept for stacks, which a server is made to touch. */
static void memory(void)
{
    enum { STACK = 32 << 20 };
    char *stack = (char *)il_memory_map(STACK, IL_MEMORY_ON_DEMAND);
    int zeros = open("/dev/zero", O_RDONLY);
    long count = 0;
    for (size_t size = 1 << 20; size >= IL_PAGE_SIZE; size /= 16)
        for (void *volatile block; (block = malloc(size)) != NULL;)
            count++;
    say_refused(count);
    for (size_t at = 0; at < STACK && read(zeros, stack + at, IL_PAGE_SIZE) > 0;)
        at += IL_PAGE_SIZE;
}

static void messages(void)
{
    static struct il_message message;
    struct il_mailbox ends;
    long count = 0, status = IL_TIMED_OUT;
    for (; status != IL_NO_MEMORY; count++) {
        status = status == IL_OK ? IL_OK : il_mailbox_create("", IL_MAILBOX_LIMIT, &ends);
        status = status == IL_OK ? il_send(ends.send, &message, IL_NO_WAIT) : status;
    }
    errno = ENOMEM;
    say_refused(count);
    for (;;)
        il_send(IL_NAMES, &message, IL_FOREVER);
}

static void signals(void)
{
    mask(SIG_BLOCK, SIGRTMIN);
    handle(SIGUSR1, do_nothing, 0);
    long count = 0;
    while (sigqueue(getpid(), SIGRTMIN, (union sigval){0}) == 0)
        count++;
    say_refused(count);
    fork(), fork();
    for (;;)
        kill(0, SIGUSR1);
}

static void pipes(void)
{
    static char bytes[1 << 16];
    long count = 0;
    for (int ends[2]; pipe(ends) == 0 && write(ends[1], bytes, sizeof bytes) == sizeof bytes;)
        count++, close(ends[1]);
    say_refused(count);
}

static void ids(void)
{
    long count = 0;
    while (msgget(IPC_PRIVATE, 0600) >= 0)
        count++;
    say_refused(count);
}

static int check(void)
{
    int ends[2], queue = msgget(IPC_PRIVATE, 0600);
    EXPECT(msgctl(queue, IPC_RMID, NULL) + pipe(ends), 0);
    EXPECT(end_of(CHILD(write(ends[1], "x", 1))), 0);
    close(ends[1]);
    expect_text(ends[0], "x");
    printf("%ld frames.\n", sysconf(_SC_AVPHYS_PAGES));
    return 0;
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*take)(void);
    } ways[] = {
        {"bomb", bomb},       {"threads", threads}, {"memory", memory}, {"messages", messages},
        {"signals", signals}, {"pipes", pipes},     {"ids", ids}};
    for (size_t i = 0; argc > 1 && i < COUNT(ways); i++) {
        if (strcmp(argv[1], ways[i].name) == 0) {
            ways[i].take();
            spin();
        }
    }
    return check();
}
