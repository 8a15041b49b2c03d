/* The shell: reads lines, and runs its own few commands or a pipeline of programs. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "servers/server.h"
#include "servers/shell/editor.h"
#include "servers/shell/jobs.h"
#include "servers/shell/script.h"

enum { EXIT_USAGE = 2 };

static int last_status;
static char *commands; /* a line for each, its name first */

static bool parse_number(const char *text, long most, long *number)
{
    char *end;
    *number = strtol(text, &end, 10);
    return *text && !*end && *number >= 0 && *number <= most;
}

static int command_exit(const char **argv)
{
    long status = last_status;
    if (!argv[1] || (parse_number(argv[1], 255, &status) && !argv[2]))
        exit((int)status);
    fprintf(stderr, "usage: exit [STATUS], from 0 to 255\n");
    return EXIT_USAGE;
}

static long process_named(const char *name)
{
    struct il_thread_info info;
    for (int slot = 0; (slot = il_system_thread(SHELL_SYSTEM, slot, &info)) > 0;)
        if (strcmp(info.program, name) == 0)
            return info.process_id;
    return 0;
}

static int command_kill(const char **argv)
{
    if (!argv[1]) {
        fprintf(stderr, "usage: kill PROCESS..., each a number or a name from ps\n");
        return EXIT_USAGE;
    }
    int status = 0;
    for (const char **word = argv + 1; *word; word++) {
        long id;
        if (!parse_number(*word, INT32_MAX, &id))
            id = process_named(*word);
        bool is_vital = id == process_named("init") || (id && id == process_named("posix")) ||
                        id == il_startup.process_id;
        il_handle process = is_vital ? IL_DENIED : il_system_process(SHELL_SYSTEM, id);
        if (process < 0) {
            fprintf(stderr, "kill: %s: %s\n", *word,
                    is_vital ? "the machine would stop; use exit" : "no such process");
            status = 1;
            continue;
        }
        il_process_kill(process, IL_EXIT_KILLED);
        il_join(process);
    }
    return status;
}

static int command_wait(const char **argv)
{
    (void)argv;
    jobs_collect(true);
    return 0;
}

static const struct builtin {
    const char *name;
    int (*run)(const char **argv);
} builtins[] = {{"exit", command_exit}, {"kill", command_kill}, {"wait", command_wait}};

static const struct builtin *find_builtin(const char *name)
{
    for (size_t i = 0; i < sizeof builtins / sizeof *builtins; i++)
        if (strcmp(builtins[i].name, name) == 0)
            return &builtins[i];
    return NULL;
}

static bool is_program(const char *name)
{
    for (const char *line = commands; *line; line = strchr(line, '\n') + 1)
        if (strcspn(line, " ") == strlen(name) && strncmp(line, name, strlen(name)) == 0)
            return true;
    return false;
}

static int execute(const char *line)
{
    static struct pipeline pipeline;
    const char *error = parse_line(line, &pipeline);
    if (error) {
        fprintf(stderr, "shell: %s\n", error);
        return EXIT_USAGE;
    }
    if (pipeline.rest || pipeline.redirection_count > 0) { /* one job, in which sh does it all */
        bool in_background = pipeline.in_background && !pipeline.rest;
        return jobs_run(&(struct pipeline){
            1, {(const char *[]){"shell", "-c", line, NULL}}, .in_background = in_background});
    }
    for (size_t i = 0; i < pipeline.stage_count; i++) {
        const char *name = pipeline.stages[i][0];
        const struct builtin *builtin = find_builtin(name);
        if (builtin && pipeline.stage_count == 1 && !pipeline.in_background)
            return builtin->run(pipeline.stages[0]);
        if (builtin || !is_program(name)) {
            fprintf(stderr, "%s: %s\n", name,
                    builtin ? "cannot be used with | or &" : "no such program; try help");
            return builtin ? EXIT_USAGE : IL_EXIT_NOT_FOUND;
        }
    }
    return pipeline.stage_count > 0 ? jobs_run(&pipeline) : last_status;
}

static bool list_commands(void)
{
    static const char own[] = "exit \nkill \nwait \n";
    size_t size;
    char *programs = server_read_module("help.txt", &size);
    commands = programs ? malloc(size + sizeof own) : NULL;
    if (commands)
        snprintf(commands, size + sizeof own, "%s%s", programs, own);
    free(programs);
    return commands;
}

int main(int argc, char **argv)
{
    if ((argc > 2 && strcmp(argv[1], "-c") == 0) || il_startup.flags & IL_SPAWN_REPLACE)
        return script_main(argc, argv);
    if (argc < 2 || !list_commands())
        return IL_EXIT_FAILURE;
    bool is_interactive =
        !server_setting(argv[1], "hosted") || server_setting(argv[1], "interactive");
    if (is_interactive)
        printf("Interlock on %u CPU%s. Try help. Ctrl-C stops a program; Ctrl-D or exit leaves.\n",
               il_startup.cpu_count, il_startup.cpu_count == 1 ? "" : "s");

    static char line[LINE_SIZE];
    bool is_too_long = false;
    while (is_interactive ? editor_read(line, "interlock> ", commands)
                          : script_read(line, &is_too_long)) {
        if (is_too_long)
            fprintf(stderr, "shell: a line is longer than %d bytes\n", LINE_SIZE - 1);
        last_status = is_too_long ? EXIT_USAGE : execute(line);
        if (is_interactive && line[0] && last_status != 0)
            fprintf(stderr, "[status %d]\n", last_status);
        jobs_collect(false);
    }
    return is_interactive ? 0 : last_status;
}
