/* The first process. It makes the channels, starts the drivers and then the shell or the one
 * program of this run, and restarts a driver that dies. It keeps a copy of every handle that it
 * gives a driver, so clients never see the gap. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "servers/init/date.h"
#include "servers/init/names.h"
#include "servers/init/posix.h"
#include "servers/server.h"
#include "servers/window.h"

enum { SYSTEM = 0 }; /* our one handle from the kernel */

#define RETRY_DELAY (100 * IL_MILLISECOND)

struct driver {
    const char *name;
    il_handle *handles;
    size_t handle_count;
    il_handle process; /* or a negative status while it cannot be started */
};

static il_handle console[CONSOLE_HANDLES], keyboard[KEYBOARD_HANDLES], client[SHELL_HANDLES];
static struct driver drivers[] = {
    {"console", console, CONSOLE_HANDLES, IL_NO_HANDLE},
    {"keyboard", keyboard, KEYBOARD_HANDLES, IL_NO_HANDLE},
};
enum { DRIVER_COUNT = sizeof drivers / sizeof *drivers };
static const char *settings;

static long must(long result, const char *what)
{
    if (result < 0) {
        char line[IL_LOG_SIZE];
        snprintf(line, sizeof line, "cannot start %s: %s", what, il_status_text(result));
        il_log(line);
        il_system_shutdown(SYSTEM, result == IL_NOT_FOUND ? IL_EXIT_NOT_FOUND : IL_EXIT_FAILURE);
    }
    return result;
}

static void connect(const char *name, il_handle *send, il_handle *receive)
{
    struct il_mailbox ends;
    must(il_mailbox_create(name, 16, &ends), name);
    *send = ends.send;
    *receive = ends.receive;
}

static void equip_drivers(void)
{
    static const char *const names[] = {STREAM_NAMES};
    for (int stream = IL_STDIN; stream <= IL_STDERR; stream++)
        connect(names[stream], &client[stream], &console[CONSOLE_STDIN + stream]);
    connect("keys", &keyboard[KEYBOARD_KEYS], &console[CONSOLE_KEYS]);
    console[CONSOLE_PORTS] = il_system_ports(SYSTEM, SERIAL_PORT, 8);
    console[CONSOLE_INTERRUPT] = il_system_interrupt(SYSTEM, SERIAL_LINE);
    console[CONSOLE_CTRL_C] = client[SHELL_CTRL_C] = il_event_create("Ctrl-C", IL_EVENT_AUTOMATIC);
    console[CONSOLE_READABLE] = il_event_create("input", IL_EVENT_MANUAL);
    console[CONSOLE_MEMORY] = il_shared_create("console", CONSOLE_MEMORY_SIZE);
    struct il_screen *screen = (void *)must(il_shared_map(console[CONSOLE_MEMORY]), "console");
    il_handle pixels = il_system_screen(SYSTEM, screen);
    console[CONSOLE_SCREEN] = pixels < 0 ? IL_NO_HANDLE : pixels;
    il_handle window = il_system_memory(SYSTEM, server_setting(settings, "window"), WINDOW_SIZE);
    console[CONSOLE_WINDOW] = window < 0 ? IL_NO_HANDLE : window;
    posix_prepare(SYSTEM, console[CONSOLE_WINDOW], settings);
    keyboard[KEYBOARD_DATA] = il_system_ports(SYSTEM, PS2_DATA, 1);
    keyboard[KEYBOARD_CONTROL] = il_system_ports(SYSTEM, PS2_CONTROL, 1);
    keyboard[KEYBOARD_INTERRUPT] = il_system_interrupt(SYSTEM, PS2_LINE);
}

static il_handle start_server(const char *name, const il_handle *handles, size_t count)
{
    return il_spawn_with(name, (const char *[]){name, settings, NULL}, handles, count, 0);
}

/* The module "command" holds the program's name, then its arguments from argv[0] on. */
static il_handle start_program_or_shell(void)
{
    client[SHELL_SYSTEM] = SYSTEM;
    size_t size;
    char *command = server_read_module("command", &size);
    if (!command)
        return (il_handle)must(start_server("shell", client, SHELL_HANDLES), "shell");
    size_t skipped = strlen(command) + 1;
    bool is_trusted = server_setting(settings, "system") || strcmp(command, "ps") == 0;
    struct il_process_options options = {
        .program = command,
        .arguments = command + skipped,
        .arguments_size = size - skipped,
        .handles = client,
        .handle_count = IL_FIRST_HANDED + is_trusted,
        .flags = IL_SPAWN_JOB | IL_SPAWN_ALONE,
        .epoch = il_startup.epoch,
    };
    il_handle process = (il_handle)must(il_process_create(&options), command);
    free(command);
    return process;
}

/* Adds the drivers' processes to `watched`, and says when to try again if one would not start. */
static il_time keep_drivers_running(il_handle *watched, size_t *count)
{
    il_time retry_at = IL_FOREVER;
    for (struct driver *driver = drivers; driver < drivers + DRIVER_COUNT; driver++) {
        if (il_wait(driver->process, IL_NO_WAIT) != IL_TIMED_OUT) {
            il_close(driver->process);
            driver->process = start_server(driver->name, driver->handles, driver->handle_count);
        }
        if (driver->process < 0)
            retry_at = il_now() + RETRY_DELAY;
        else
            watched[(*count)++] = driver->process;
    }
    return retry_at;
}

int main(int argc, char **argv)
{
    settings = argc > 0 ? argv[0] : "";
    il_startup.epoch = date_of_boot(SYSTEM);
    equip_drivers();
    for (struct driver *driver = drivers; driver < drivers + DRIVER_COUNT; driver++)
        driver->process = (il_handle)must(
            start_server(driver->name, driver->handles, driver->handle_count), driver->name);

    enum { PROGRAM, NAMES, DRIVERS };
    il_handle watched[DRIVERS + DRIVER_COUNT];
    connect("names", &client[IL_NAMES], &watched[NAMES]);
    watched[PROGRAM] = start_program_or_shell();
    for (;;) {
        size_t count = DRIVERS, ready = DRIVERS;
        il_time deadline = keep_drivers_running(watched, &count);
        if (il_wait_any(watched, count, deadline, &ready) != IL_OK)
            continue;
        if (ready == PROGRAM) {
            posix_shut_down();
            return il_system_shutdown(SYSTEM, il_join(watched[PROGRAM]));
        }
        if (ready == NAMES)
            names_serve(watched[NAMES]);
    }
}
