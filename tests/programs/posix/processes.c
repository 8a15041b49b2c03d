/* fork, exec and wait. */
#include "family.h"

#include <sys/prctl.h>

static const char *myself;
static int global = 1;

static void a_child_has_a_copy(void)
{
    int local = 2, *heap = malloc(sizeof *heap), *common = shared(sizeof *common);
    pid_t parent = getpid();
    *heap = 3;
    EXPECT(end_of(CHILD(EXPECT(getppid(), parent); EXPECT(getpid() != parent, true);
                        *common = global++ + local++ + (*heap)++; _exit(300))),
           300 % 256);
    EXPECT(global + local + *heap, 6);
    EXPECT(*common, 6);
    free(heap);
    FAILS(wait(NULL), ECHILD);
}

static void waiting_chooses(void)
{
    int gate[2], status;
    EXPECT(pipe(gate), 0);
    pid_t slow = CHILD(close(gate[1]); expect_text(gate[0], ""); _exit(7)), quick = CHILD(_exit(8));
    EXPECT(waitpid(slow, &status, WNOHANG), 0);
    siginfo_t info;
    EXPECT(waitid(P_PID, quick, &info, WEXITED | WNOWAIT), 0);
    EXPECT(info.si_code == CLD_EXITED && info.si_status == 8 && info.si_pid == quick, true);
    EXPECT(kill(quick, 0), 0); /* a zombie */
    EXPECT(wait(&status), quick);
    FAILS(kill(quick, 0), ESRCH);
    FAILS(waitpid(getpid(), NULL, 0), ECHILD);
    FAILS(waitpid(slow, NULL, 0x10000), EINVAL);
    close(gate[1]);
    EXPECT(end_of(slow), 7);
    close(gate[0]);
}

static void stopping_and_continuing(void)
{
    atomic_long *count = shared(sizeof *count);
    int status;
    pid_t child = CHILD(for (;;)++ * count);
    EXPECT(kill(child, SIGSTOP), 0);
    EXPECT(waitpid(child, &status, WUNTRACED), child);
    EXPECT(WIFSTOPPED(status) && !WIFSIGNALED(status) && WSTOPSIG(status) == SIGSTOP, true);
    getppid(); /* by now every CPU has heard of it */
    usleep(20000);
    long seen = *count;
    usleep(20000);
    EXPECT(*count, seen);
    EXPECT(kill(child, SIGCONT), 0);
    EXPECT(waitpid(child, &status, WCONTINUED), child);
    EXPECT(WIFCONTINUED(status), true);
    while (*count == seen)
        sched_yield();
    kill(child, SIGSTOP);
    kill(child, SIGKILL);
    EXPECT(end_of(child), -SIGKILL);
}

static void orphans_and_groups(void)
{
    int ends[2];
    EXPECT(pipe(ends), 0);
    pid_t child = CHILD(pid_t middle = getpid(); CHILD(while (getppid() == middle) usleep(1000);
                                                       write(ends[1], "orphan", 6)));
    close(ends[1]);
    expect_text(ends[0], "orphan");
    close(ends[0]);
    EXPECT(end_of(child), 0);

    pid_t leader = CHILD(pause()), member = CHILD(pause());
    EXPECT(setpgid(leader, 0), 0);
    EXPECT(setpgid(member, leader), 0);
    EXPECT(getpgid(member), leader);
    FAILS(waitpid(0, NULL, WNOHANG), ECHILD);
    EXPECT(killpg(leader, SIGTERM), 0);
    EXPECT(end_of(leader) + end_of(member), -2 * SIGTERM);
    EXPECT(end_of(CHILD(EXPECT(setsid(), getpid()); EXPECT(getsid(0), getpgrp());
                        FAILS(setsid(), EPERM))),
           0);

    signal(SIGCHLD, SIG_IGN);
    CHILD(_exit(1));
    FAILS(wait(NULL), ECHILD);
    signal(SIGCHLD, SIG_DFL);
}

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static atomic_bool stop;
static volatile long first, *second;

static void take(void)
{
    pthread_mutex_lock(&lock);
}

static void give(void)
{
    pthread_mutex_unlock(&lock);
}

static void *churn(void *is_counter)
{
    while (!stop) {
        if (is_counter) {
            first++;
            ++*second;
        } else {
            take();
            free(malloc(100));
            give();
            sched_yield();
        }
    }
    return NULL;
}

static void *fork_here(void *unused)
{
    for (int i = 0; i < 10; i++)
        EXPECT(end_of(CHILD(take(); free(malloc(9)); stop = true; finish(start(churn, NULL));
                            _exit(first - *second > 1))),
               0);
    return unused;
}

static void fork_beside_threads(void)
{
    long *far = calloc(1, 1 << 20);
    second = &far[100000];
    EXPECT(pthread_atfork(take, give, give), 0);
    pthread_t counter = start(churn, &stop), locker = start(churn, NULL);
    finish(start(fork_here, NULL));
    stop = true;
    finish(counter);
    finish(locker);
}

static const char *value_of(const char *name)
{
    const char *value = getenv(name);
    return value ? value : "";
}

static int after_exec(char **argv)
{
    sigset_t blocked;
    sigprocmask(0, NULL, &blocked);
    EXPECT(getpid(), atoi(argv[1]));
    EXPECT(argv[2][0] == '\0' && argv[3] == NULL && strcmp(value_of("A"), "b=c") == 0 &&
               !getenv("PATH"),
           true);
    EXPECT(signal(SIGUSR1, SIG_DFL), SIG_DFL);
    EXPECT(signal(SIGUSR2, SIG_DFL), SIG_IGN);
    EXPECT(sigismember(&blocked, SIGHUP), true);
    sigpending(&blocked);
    EXPECT(sigismember(&blocked, SIGHUP), true);
    EXPECT(alarm(0) > 90, true);
    FAILS(fcntl(20, F_GETFD), EBADF);
    printf("execed");
    return 5;
}

static void exec_keeps_and_resets(void)
{
    int ends[2];
    EXPECT(pipe(ends), 0);
    stop = false;
    pid_t child =
        CHILD(char id[16]; sprintf(id, "%d", getpid()); dup2(ends[1], 1);
              dup3(ends[0], 20, O_CLOEXEC); signal(SIGUSR1, do_nothing); signal(SIGUSR2, SIG_IGN);
              mask(SIG_BLOCK, SIGHUP); raise(SIGHUP); alarm(100); start(churn, &stop);
              FAILS(execl("/no/such", "x", NULL), ENOENT); FAILS(execl("/tmp", "x", NULL), EACCES);
              execle(myself, "again", id, "", NULL, (char *[]){"A=b=c", NULL}));
    close(ends[1]);
    expect_text(ends[0], "execed");
    close(ends[0]);
    EXPECT(end_of(child), 5);
    EXPECT(end_of(CHILD(execlp("cat", "cat", "/dev/null", NULL); _exit(9))), 0);
}

static void the_environment(void)
{
    EXPECT(setenv("ONE", "1", 0) + setenv("ONE", "2", 0) + putenv("TWO=2") + setenv("TWO", "3", 1),
           0);
    EXPECT(*value_of("ONE") == '1' && *value_of("TWO") == '3', true);
    EXPECT(unsetenv("ONE"), 0);
    EXPECT(getenv("ONE") == NULL && getenv("TWO") != NULL && getenv("TW") == NULL, true);
    FAILS(setenv("a=b", "", 1), EINVAL);
}

static void the_shell(void)
{
    EXPECT(WEXITSTATUS(system("exit 3")), 3);
    EXPECT(WEXITSTATUS(system("nonesuch 2>/dev/null")), 127);
    EXPECT(system("echo b >f; echo a >>f && sort <f | grep -v c >g || echo never"), 0);
    FILE *stream = popen("cat g; cat nonesuch 2>/dev/null", "r");
    expect_text(fileno(stream), "a\nb\n");
    EXPECT(WEXITSTATUS(pclose(stream)), 1);
    stream = popen("wc -l", "w");
    fputs("1\n2\n", stream);
    EXPECT(pclose(stream) + unlink("f") + unlink("g"), 0);
}

static void names_and_modes(void)
{
    char name[16], text[40];
    EXPECT(prctl(PR_SET_NAME, "a name that is too long") + prctl(PR_GET_NAME, name), 0);
    snprintf(text, sizeof text, "%3$s|%2$*1$.1f|%1$d%%", 5, 2.25, name);
    puts(text);
}

int main(int argc, char **argv)
{
    if (argc > 1)
        return after_exec(argv);
    myself = argv[0];
    RUN(a_child_has_a_copy);
    RUN(waiting_chooses);
    RUN(stopping_and_continuing);
    RUN(orphans_and_groups);
    RUN(fork_beside_threads);
    RUN(exec_keeps_and_resets);
    RUN(the_environment);
    RUN(the_shell);
    RUN(names_and_modes);
    return 0;
}
