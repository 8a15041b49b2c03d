/* A command line: words, 'quotes', "quotes", \escapes, pipes, redirections, and pipelines that
 * follow each other after ; & && or ||. Pure logic. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { LINE_SIZE = 4096, MOST_STAGES = 8, MOST_WORDS = 256, MOST_REDIRECTIONS = 16 };

struct redirection {
    size_t stage;
    int descriptor;
    char kind; /* < or >; + for >>, and & for >& */
    const char *target;
};

enum sequel { ALWAYS, IF_SUCCESS, IF_FAILURE };

struct pipeline {
    size_t stage_count;               /* 0 for an empty line or a comment */
    const char **stages[MOST_STAGES]; /* each an argument vector that ends with NULL */
    bool in_background;
    size_t redirection_count;
    struct redirection redirections[MOST_REDIRECTIONS];
    const char *rest;   /* of the line, or NULL */
    enum sequel sequel; /* when that is to run */

    const char *words[MOST_WORDS + MOST_STAGES];
    char text[LINE_SIZE];
};

/* Takes the first pipeline. `line` is shorter than LINE_SIZE. Gives NULL, or what is wrong with it.
 */
const char *parse_line(const char *line, struct pipeline *pipeline);
