/* Reads a demo's command line against its tables, and explains it from the same tables. */
#include "options.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { SETTING_LIMIT = 16, WORD_LIMIT = 16, USAGE = 2 };

struct common_settings common;

static const struct demo *demo;
static struct setting settings[SETTING_LIMIT];
static int setting_count, help;
static const struct variant *chosen;

static void gather_settings(void)
{
    for (const struct setting *own = demo->settings; own && own->name; own++)
        settings[setting_count++] = *own;
    if (demo->draw)
        settings[setting_count++] =
            (struct setting){'w', "watch", &common.watch, 0, 0, "draw it live in the terminal"};
    settings[setting_count++] = (struct setting){'q', "quiet", &common.quiet, 0, 0, "no narration"};
    settings[setting_count++] =
        (struct setting){'v', "verbose", &common.verbose, 0, 0, "narrate to the end"};
    settings[setting_count++] = (struct setting){'h', "help", &help, 0, 0, "this text"};
}

static void print_usage(FILE *to)
{
    fprintf(to, "usage: %s%s [OPTIONS]\n%s\n", il_startup.program,
            demo->variants ? " [VARIANT]" : "", demo->shows);
    if (demo->variants)
        fputs("\nVariants (the first is the default; * is wrong on purpose):\n", to);
    for (const struct variant *each = demo->variants; each && each->name; each++)
        fprintf(to, " %c %-15s %s\n", each->kind == WRONG ? '*' : ' ', each->name, each->idea);
    fputs("\nOptions:\n", to);
    for (const struct setting *each = settings; each < settings + setting_count; each++) {
        char name[32];
        snprintf(name, sizeof name, "%s%s", each->name, each->most ? " N" : "");
        fprintf(to, "   -%c, --%-15s %s", each->letter, name, each->meaning);
        if (each->most)
            fprintf(to, " (%d to %d)", each->least, each->most);
        fputc('\n', to);
    }
}

PRINTS static _Noreturn void refuse(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s: ", il_startup.program);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputs("\n\n", stderr);
    print_usage(stderr);
    exit(USAGE);
}

/* Knows -n, -n7, --name and --name=7. *attached is the number in the same word, or NULL. */
static const struct setting *find_setting(const char *word, const char **attached)
{
    for (const struct setting *each = settings; each < settings + setting_count; each++) {
        size_t length = strlen(each->name);
        if (word[1] == each->letter) {
            *attached = word[2] ? word + 2 : NULL;
            return each;
        }
        if (word[1] == '-' && strcspn(word + 2, "=") == length &&
            strncmp(word + 2, each->name, length) == 0) {
            *attached = word[2 + length] ? word + 3 + length : NULL;
            return each;
        }
    }
    refuse("there is no option '%s'", word);
}

static int read_number(const struct setting *setting, const char *text)
{
    char *end;
    long number = strtol(text, &end, 10);
    if (end == text || *end || number < setting->least || number > setting->most)
        refuse("--%s takes a number from %d to %d, not '%s'", setting->name, setting->least,
               setting->most, text);
    return (int)number;
}

static const struct variant *find_variant(const char *word)
{
    for (const struct variant *each = demo->variants; each && each->name; each++)
        if (strcmp(each->name, word) == 0)
            return each;
    refuse("there is no variant '%s'", word);
}

static void read_words(int count, char **words)
{
    const char *variant = NULL;
    for (int i = 0; i < count; i++) {
        if (words[i][0] != '-') {
            if (variant)
                refuse("'%s' after '%s': one variant at a time", words[i], variant);
            variant = words[i];
            chosen = find_variant(variant);
            continue;
        }
        const char *number;
        const struct setting *setting = find_setting(words[i], &number);
        if (!setting->most && number)
            refuse("--%s takes no value, as in '%s'", setting->name, words[i]);
        if (setting->most && !number && ++i == count)
            refuse("--%s needs a number", setting->name);
        *setting->value = setting->most ? read_number(setting, number ? number : words[i]) : 1;
    }
}

static void read_line(const char *line)
{
    char copy[80], *words[WORD_LIMIT], *rest;
    int count = 0;
    snprintf(copy, sizeof copy, "%s", line ? line : "");
    for (char *word = strtok_r(copy, " ", &rest); word; word = strtok_r(NULL, " ", &rest))
        words[count++] = word;
    read_words(count, words);
}

const struct variant *options_read(const struct demo *described, int argc, char **argv)
{
    demo = described;
    chosen = demo->variants;
    gather_settings();
    read_words(argc - 1, argv + 1);
    if (help) {
        print_usage(stdout);
        exit(0);
    }

    /* Now that the variant is known, lay the defaults under what the user asked for. */
    read_line(il_exploring() ? demo->small : NULL);
    read_line(chosen && !il_exploring() ? chosen->defaults : NULL);
    read_words(argc - 1, argv + 1);
    return chosen;
}
