/* All that a demo prints. Each line is flushed, since a deadlock ends the program unannounced. */
#include <pthread.h>
#include <stdarg.h>
#include <stdlib.h>

#include "options.h"

enum { SHORT_STORY = 40, LINES_WATCHED = 8, LINE_SIZE = 80 };
#define FRAME_TIME (200 * IL_MILLISECOND)

static pthread_mutex_t output = PTHREAD_MUTEX_INITIALIZER;
static void (*draw)(void);
static atomic_bool silent;
static int lines_told;
static char recent[LINES_WATCHED][LINE_SIZE];

void narration_begin(void (*drawing)(void))
{
    draw = drawing;
    poke(&silent, il_exploring() || (common.watch ? common.peer : common.quiet));
}

static void begin_output(void)
{
    poke(&self->is_busy, true);
    pthread_mutex_lock(&output);
}

static void end_output(void)
{
    fflush(stdout);
    pthread_mutex_unlock(&output);
    poke(&self->is_busy, false);
}

static void show_frame(void)
{
    fputs("\033[H\033[J", stdout);
    draw();
    putchar('\n');
    for (int i = lines_told - LINES_WATCHED; i < lines_told; i++)
        if (i >= 0)
            puts(recent[i % LINES_WATCHED]);
    fflush(stdout);
    il_sleep(FRAME_TIME);
}

void narrate(const char *format, ...)
{
    if (peek(&silent))
        return;
    begin_output();
    char *line = recent[lines_told++ % LINES_WATCHED];
    int used = snprintf(line, LINE_SIZE, "  %-14s ", self->name);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line + used, LINE_SIZE - used, format, arguments);
    va_end(arguments);

    if (common.watch)
        show_frame();
    else if (common.verbose || lines_told <= SHORT_STORY)
        puts(line);
    else if (!swap(&silent, true))
        puts("  ... (--verbose tells the rest)");
    end_output();
}

static void print_line(const char *prefix, const char *format, va_list arguments)
{
    fputs(prefix, stdout);
    vprintf(format, arguments);
    putchar('\n');
}

void report(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    begin_output();
    print_line("", format, arguments);
    end_output();
    va_end(arguments);
}

void held(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    begin_output();
    print_line("verdict: ok: ", format, arguments);
    end_output();
    va_end(arguments);
}

void broken(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    begin_output(); /* and never end it: the first verdict is the last line */
    print_line("verdict: BROKEN: ", format, arguments);
    va_end(arguments);
    fflush(stdout);
    _Exit(1);
}
