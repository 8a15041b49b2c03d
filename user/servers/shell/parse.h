/* A command line: words, 'quotes', "quotes", \escapes, | and a final &. Pure logic. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { LINE_SIZE = 4096, MOST_STAGES = 8, MOST_WORDS = 256 };

struct pipeline {
    size_t stage_count;               /* 0 for an empty line or a comment */
    const char **stages[MOST_STAGES]; /* each an argument vector that ends with NULL */
    bool in_background;

    const char *words[MOST_WORDS + MOST_STAGES];
    char text[LINE_SIZE];
};

/* `line` is shorter than LINE_SIZE. Gives NULL, or what is wrong with it. */
const char *parse_line(const char *line, struct pipeline *pipeline);
