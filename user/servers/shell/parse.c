#include "servers/shell/parse.h"

#include <string.h>

static const char *skip_blanks(const char *line)
{
    return line + strspn(line, " \t\r");
}

static bool is_end(const char *line)
{
    return *line == '\0' || *line == '#';
}

/* Copies one word without its quotes, and moves both pointers past it. */
static const char *copy_word(const char **line, char **text)
{
    const char *from = *line;
    char quote = '\0';
    for (; *from && (quote || !strchr(" \t\r|&", *from)); from++) {
        if (*from == quote)
            quote = '\0';
        else if (!quote && (*from == '\'' || *from == '"'))
            quote = *from;
        else if (!quote && strchr("<>;", *from))
            return "there are no files to redirect to, and a line holds one pipeline";
        else if (*from == '\\' && from[1] && (!quote || (quote == '"' && strchr("\"\\", from[1]))))
            *(*text)++ = *++from;
        else
            *(*text)++ = *from;
    }
    *(*text)++ = '\0';
    *line = from;
    return quote ? "a quote is not closed" : NULL;
}

const char *parse_line(const char *line, struct pipeline *pipeline)
{
    const char **word = pipeline->words;
    char *text = pipeline->text;
    pipeline->stage_count = 0;
    pipeline->in_background = false;
    line = skip_blanks(line);
    if (is_end(line))
        return NULL;

    for (bool more = true; more;) {
        if (pipeline->stage_count == MOST_STAGES)
            return "the pipeline has too many programs";
        const char **first = pipeline->stages[pipeline->stage_count++] = word;
        for (; !is_end(line) && *line != '|' && *line != '&'; line = skip_blanks(line)) {
            if (word - pipeline->words >= MOST_WORDS)
                return "the line has too many words";
            *word++ = text;
            const char *error = copy_word(&line, &text);
            if (error)
                return error;
        }
        if (word == first)
            return "a program's name is missing";
        *word++ = NULL;
        more = *line == '|';
        line = skip_blanks(line + more);
    }
    pipeline->in_background = *line == '&';
    return is_end(skip_blanks(line + pipeline->in_background)) ? NULL : "& must end the line";
}
