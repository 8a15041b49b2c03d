#include "servers/shell/jobs.h"

#include <interlock/posix.h>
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

/* The user's own programs have modules that end in .c. */
static const char *module_of(const char *name, char module[IL_NAME_SIZE])
{
    snprintf(module, IL_NAME_SIZE, "%s.c", name);
    return il_module_read(module, 0, NULL, 0) == 0 ? module : name;
}

/* Starts a program that reads *input. Unless it is the last, *input becomes the pipe behind it. */
static int start_stage(struct job *job, const char **argv, il_handle *input, bool is_last)
{
    struct il_mailbox writes = {IL_NO_HANDLE, IL_NO_HANDLE}, reads = writes;
    int status = is_last ? IL_OK : il_mailbox_create("pipe", 1, &writes);
    if (!is_last && status == IL_OK)
        status = il_mailbox_create("pipe", 1, &reads);
    char module[IL_NAME_SIZE];
    il_handle handles[] = {*input, is_last ? IL_STDOUT : writes.send, IL_STDERR, IL_NAMES,
                           SHELL_SYSTEM};
    size_t count = IL_FIRST_HANDED + (strcmp(argv[0], "ps") == 0);
    if (status == IL_OK)
        status = il_spawn_with(module_of(argv[0], module), argv, handles, count, IL_SPAWN_JOB);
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

/* False if the POSIX server does not know the job, which can then have no handler. */
static bool send_sigint(il_handle job)
{
    struct il_message message = {.tag = IL_NAME_POSIX_IF_UP};
    if (il_call(IL_NAMES, &message, IL_FOREVER) != IL_OK || message.handle_count == 0)
        return false;
    il_handle server = message.handles[0];
    message = (struct il_message){.tag = POSIX_CTRL_C, .handle_count = 1, .handles = {job}};
    bool is_told = il_call(server, &message, IL_FOREVER) == IL_OK && message.tag == 1;
    il_close(server);
    return is_told;
}

/* A program may catch or ignore Ctrl-C, but not three that come within a second. */
static void await_or_interrupt(const struct job *job)
{
    il_time earlier[2] = {0};
    while (!await(job)) {
        bool insists = earlier[0] && il_now() - earlier[0] < IL_SECOND;
        earlier[0] = earlier[1];
        earlier[1] = il_now();
        for (size_t i = 0; i < job->count; i++)
            if (insists || !send_sigint(job->processes[i]))
                il_process_kill(job->processes[i], IL_EXIT_INTERRUPT);
    }
}

int jobs_run(const struct pipeline *pipeline)
{
    if (pipeline->in_background)
        return run_in_background(pipeline);
    struct job job = {0};
    int status = start(&job, pipeline);
    if (status != 0)
        return status;
    await_or_interrupt(&job);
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
