/* The textbook's shell: fork, pipe, dup2, exec, wait. */
#include "servers/shell/script.h"

#include <errno.h>
#include <fcntl.h>
#include <interlock.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "servers/shell/parse.h"

enum { EXIT_SYNTAX = 2, EXIT_CANNOT_RUN = 126, BY_SIGNAL = 128 };

static _Noreturn void give_up(const char *what, int status)
{
    fprintf(stderr, "sh: %s: %s\n", what,
            status == IL_EXIT_NOT_FOUND ? "not found" : strerror(errno));
    _exit(status);
}

static void move(int from, int to)
{
    if (from != to) {
        dup2(from, to);
        close(from);
    }
}

static void redirect(const struct redirection *it)
{
    int flags =
        it->kind == '<' ? O_RDONLY : O_WRONLY | O_CREAT | (it->kind == '+' ? O_APPEND : O_TRUNC);
    int descriptor = it->kind == '&' ? dup2((int)strtol(it->target, NULL, 10), it->descriptor)
                                     : open(it->target, flags, DEFFILEMODE);
    if (descriptor < 0)
        give_up(it->target, EXIT_FAILURE);
    move(descriptor, it->descriptor);
}

static _Noreturn void become(const struct pipeline *pipeline, size_t stage)
{
    for (size_t i = 0; i < pipeline->redirection_count; i++)
        if (pipeline->redirections[i].stage == stage)
            redirect(&pipeline->redirections[i]);
    const char **argv = pipeline->stages[stage];
    execvp(argv[0], (char **)argv);
    give_up(argv[0], errno == ENOENT ? IL_EXIT_NOT_FOUND : EXIT_CANNOT_RUN);
}

static int run_pipeline(const struct pipeline *pipeline)
{
    pid_t children[MOST_STAGES];
    int input = STDIN_FILENO, status = 0;
    for (size_t stage = 0; stage < pipeline->stage_count; stage++) {
        int ends[2] = {-1, STDOUT_FILENO};
        if ((stage + 1 < pipeline->stage_count && pipe(ends) < 0) || (children[stage] = fork()) < 0)
            give_up(pipeline->stages[stage][0], EXIT_CANNOT_RUN);
        if (children[stage] == 0) {
            close(ends[0]);
            move(input, STDIN_FILENO);
            move(ends[1], STDOUT_FILENO);
            become(pipeline, stage);
        }
        if (stage > 0)
            close(input);
        if (stage + 1 < pipeline->stage_count)
            close(ends[1]);
        input = ends[0];
    }
    for (size_t stage = 0; stage < pipeline->stage_count && !pipeline->in_background; stage++)
        waitpid(children[stage], &status, 0);
    return WIFSIGNALED(status) ? BY_SIGNAL + WTERMSIG(status) : WEXITSTATUS(status);
}

static int run(const struct pipeline *pipeline, int last_status)
{
    const char **argv = pipeline->stages[0];
    if (pipeline->stage_count > 1)
        return run_pipeline(pipeline);
    if (strcmp(argv[0], "exit") == 0)
        exit(argv[1] ? (int)strtol(argv[1], NULL, 10) : last_status);
    if (strcmp(argv[0], "cd") == 0)
        return chdir(argv[1] ? argv[1] : "/work") == 0 ? 0 : (perror("sh: cd"), EXIT_FAILURE);
    if (strcmp(argv[0], "true") == 0 || strcmp(argv[0], "false") == 0)
        return argv[0][0] == 'f';
    if (strcmp(argv[0], "wait") == 0) {
        while (wait(NULL) > 0)
            continue;
        return 0;
    }
    if (!pipeline->rest && !pipeline->in_background) /* nothing is left for us to do */
        become(pipeline, 0);
    return run_pipeline(pipeline);
}

static int run_line(const char *line)
{
    static struct pipeline pipeline;
    int status = 0;
    for (enum sequel sequel = ALWAYS; line; line = pipeline.rest, sequel = pipeline.sequel) {
        const char *error =
            strlen(line) < LINE_SIZE ? parse_line(line, &pipeline) : "the line is too long";
        if (error) {
            fprintf(stderr, "sh: %s\n", error);
            return EXIT_SYNTAX;
        }
        if (pipeline.stage_count > 0 &&
            (sequel == ALWAYS || (sequel == IF_SUCCESS) == (status == 0)))
            status = run(&pipeline, status);
    }
    return status;
}

int script_main(int argc, char **argv)
{
    if (argc > 2 && strcmp(argv[1], "-c") == 0)
        return run_line(argv[2]);
    fprintf(stderr, "usage: sh -c LINE\n");
    return 2;
}
