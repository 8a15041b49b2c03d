#include "servers/shell/jobs.h"

#include <stdio.h>
#include <string.h>

#include "servers/server.h"
#include "servers/shell/pipe.h"

enum { MOST_IN_BACKGROUND = 32, EXIT_CANNOT_START = 126 };

struct job {
    size_t count; /* 0 if the place is free */
    il_handle processes[MOST_STAGES];
    char name[IL_NAME_SIZE];
};

static struct job background[MOST_IN_BACKGROUND];

static void kill_job(const struct job *job, int status)
{
    for (size_t i = 0; i < job->count; i++)
        il_process_kill(job->processes[i], status);
}

static int finish(struct job *job)
{
    int status = 0;
    for (size_t i = 0; i < job->count; i++)
        status = il_join(job->processes[i]);
    job->count = 0;
    return status;
}

/* Gives false if Ctrl-C came first. */
static bool await(const struct job *job)
{
    size_t ready = 0;
    for (size_t i = 0; i < job->count && ready == 0; i++)
        il_wait_any((il_handle[]){job->processes[i], SHELL_CTRL_C}, 2, IL_FOREVER, &ready);
    return ready == 0;
}

/* Starts a program that reads *input. Unless it is the last, *input becomes the pipe behind it. */
static int start_stage(struct job *job, const char **argv, il_handle *input, bool is_last)
{
    struct il_mailbox writes = {IL_NO_HANDLE, IL_NO_HANDLE}, reads = writes;
    int status = is_last ? IL_OK : il_mailbox_create("pipe", 1, &writes);
    if (!is_last && status == IL_OK)
        status = il_mailbox_create("pipe", 1, &reads);
    il_handle handles[] = {*input, is_last ? IL_STDOUT : writes.send, IL_STDERR, IL_NAMES,
                           SHELL_SYSTEM};
    size_t count = IL_FIRST_HANDED + (strcmp(argv[0], "ps") == 0);
    if (status == IL_OK)
        status = il_spawn_with(argv[0], argv, handles, count, IL_SPAWN_JOB);
    il_close(*input);
    il_close(writes.send);
    *input = reads.send;
    if (status >= 0)
        job->processes[job->count++] = status;
    if (status >= 0 && !is_last)
        return pipe_start(writes.receive, reads.receive, status);
    il_close(writes.receive);
    il_close(reads.receive);
    return status;
}

/* The keyboard stays with the shell, so a background program's input is at its end. */
static il_handle no_input(void)
{
    struct il_mailbox ends;
    int status = il_mailbox_create("no input", 1, &ends);
    if (status != IL_OK)
        return status;
    il_close(ends.receive);
    return ends.send;
}

static int start(struct job *job, const struct pipeline *pipeline)
{
    il_handle input = pipeline->in_background ? no_input() : il_duplicate(IL_STDIN);
    strlcpy(job->name, pipeline->stages[0][0], sizeof job->name);
    for (size_t i = 0; i < pipeline->stage_count; i++) {
        int status = start_stage(job, pipeline->stages[i], &input, i + 1 == pipeline->stage_count);
        if (status < 0) {
            fprintf(stderr, "%s: cannot start: %s\n", pipeline->stages[i][0],
                    il_status_text(status));
            il_close(input);
            kill_job(job, IL_EXIT_KILLED);
            finish(job);
            return EXIT_CANNOT_START;
        }
    }
    return 0;
}

static int run_in_background(const struct pipeline *pipeline)
{
    struct job *job = background;
    while (job < background + MOST_IN_BACKGROUND && job->count > 0)
        job++;
    if (job == background + MOST_IN_BACKGROUND) {
        fprintf(stderr, "shell: %d programs run in the background already\n", MOST_IN_BACKGROUND);
        return EXIT_CANNOT_START;
    }
    int status = start(job, pipeline);
    struct il_process_info info;
    if (status == 0 && il_process_info(job->processes[0], &info) == IL_OK)
        fprintf(stderr, "[%u] %s\n", info.id, job->name);
    return status;
}

int jobs_run(const struct pipeline *pipeline)
{
    if (pipeline->in_background)
        return run_in_background(pipeline);
    struct job job = {0};
    int status = start(&job, pipeline);
    if (status != 0)
        return status;
    if (!await(&job))
        kill_job(&job, IL_EXIT_INTERRUPT);
    return finish(&job);
}

void jobs_collect(bool wait)
{
    for (struct job *job = background; job < background + MOST_IN_BACKGROUND; job++) {
        if (wait && !await(job))
            return;
        struct il_process_info info;
        if (job->count > 0 && il_wait_all(job->processes, job->count, IL_NO_WAIT) == IL_OK &&
            il_process_info(job->processes[0], &info) == IL_OK)
            fprintf(stderr, "[%u] %s ended with status %d\n", info.id, job->name, finish(job));
    }
}
