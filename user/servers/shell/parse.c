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
    for (; *from && (quote || !strchr(" \t\r\n|&;<>", *from)); from++) {
        if (*from == quote)
            quote = '\0';
        else if (!quote && (*from == '\'' || *from == '"'))
            quote = *from;
        else if (*from == '\\' && from[1] && (!quote || (quote == '"' && strchr("\"\\", from[1]))))
            *(*text)++ = *++from;
        else
            *(*text)++ = *from;
    }
    *(*text)++ = '\0';
    *line = from;
    return quote ? "a quote is not closed" : NULL;
}

static bool ends_stage(const char *line)
{
    return is_end(line) || strchr("\n|&;", *line);
}

static bool is_redirection(const char *line)
{
    line += *line >= '0' && *line <= '9';
    return *line == '<' || *line == '>';
}

static const char *copy_redirection(const char **line, char **text, struct pipeline *pipeline)
{
    if (pipeline->redirection_count == MOST_REDIRECTIONS)
        return "the line has too many redirections";
    struct redirection *it = &pipeline->redirections[pipeline->redirection_count++];
    const char *at = *line;
    it->stage = pipeline->stage_count - 1;
    it->descriptor = *at == '<' ? 0 : *at == '>' ? 1 : *at++ - '0';
    it->kind = *at++;
    if (*at == '&' || (*at == '>' && it->kind == '>'))
        it->kind = *at++ == '&' ? '&' : '+';
    it->target = *text;
    *line = skip_blanks(at);
    return ends_stage(*line) || **line == '<' || **line == '>' ? "a file's name is missing"
                                                               : copy_word(line, text);
}

static const char *find_rest(const char *line, struct pipeline *pipeline)
{
    bool is_double = (*line == '&' || *line == '|') && line[1] == *line;
    pipeline->in_background = *line == '&' && !is_double;
    pipeline->sequel = !is_double ? ALWAYS : *line == '&' ? IF_SUCCESS : IF_FAILURE;
    if (*line == '#')
        line += strcspn(line, "\n");
    line += *line ? 1 + is_double : 0;
    line += strspn(line, " \t\r\n");
    pipeline->rest = *line && (*line != '#' || strchr(line, '\n')) ? line : NULL;
    return is_double && !pipeline->rest ? "a program's name is missing" : NULL;
}

const char *parse_line(const char *line, struct pipeline *pipeline)
{
    const char **word = pipeline->words;
    char *text = pipeline->text;
    pipeline->stage_count = pipeline->redirection_count = 0;

    line = skip_blanks(line);
    for (bool more = !is_end(line) && *line != '\n'; more;) {
        if (pipeline->stage_count == MOST_STAGES)
            return "the pipeline has too many programs";
        const char **first = pipeline->stages[pipeline->stage_count++] = word;
        for (; !ends_stage(line); line = skip_blanks(line)) {
            if (word - pipeline->words >= MOST_WORDS)
                return "the line has too many words";
            if (!is_redirection(line))
                *word++ = text;
            const char *error = is_redirection(line) ? copy_redirection(&line, &text, pipeline)
                                                     : copy_word(&line, &text);
            if (error)
                return error;
        }
        if (word == first)
            return "a program's name is missing";
        *word++ = NULL;
        more = line[0] == '|' && line[1] != '|';
        line = skip_blanks(line + more);
    }
    return find_rest(line, pipeline);
}
