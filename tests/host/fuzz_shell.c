/* The shell's parser: any words come back from their quoted form, and no line overruns it. */
#include <assert.h>

#include "random.h"
#include "servers/shell/parse.h"

static const char letters[] = "ab \t|&'\"\\#<>;2\n\r\xc3";
static struct pipeline pipeline;

static char *quote(char *line, const char *word)
{
    bool by_backslash = *word && pick(2);
    if (!by_backslash)
        *line++ = '"';
    for (; *word; word++) {
        if (by_backslash || *word == '"' || *word == '\\')
            *line++ = '\\';
        *line++ = *word;
    }
    if (!by_backslash)
        *line++ = '"';
    *line++ = ' ';
    return line;
}

static void round_trip(void)
{
    char words[MOST_STAGES][3][6] = {0}, line[LINE_SIZE], *end = line;
    size_t stages = 1 + pick(MOST_STAGES);
    bool in_background = pick(2);
    for (size_t stage = 0; stage < stages; stage++) {
        for (size_t word = 0; word < 3; word++) {
            for (size_t i = 0, length = pick(6); i < length; i++)
                words[stage][word][i] = letters[pick(sizeof letters - 1)];
            end = quote(end, words[stage][word]);
        }
        *end++ = stage + 1 < stages ? '|' : in_background ? '&' : '\r';
    }
    *end = '\0';
    assert(parse_line(line, &pipeline) == NULL);
    assert(pipeline.stage_count == stages && pipeline.in_background == in_background);
    for (size_t stage = 0; stage < stages; stage++) {
        for (size_t word = 0; word < 3; word++)
            assert(strcmp(pipeline.stages[stage][word], words[stage][word]) == 0);
        assert(pipeline.stages[stage][3] == NULL);
    }
}

static void noise(void)
{
    size_t length = pick(20) ? pick(12) : LINE_SIZE - 1 - pick(4);
    size_t variety = 1 + pick(sizeof letters - 1);
    char *line = calloc(length + 1, 1);
    for (size_t i = 0; i < length; i++)
        line[i] = letters[pick(variety)];
    if (parse_line(line, &pipeline) == NULL)
        for (size_t stage = 0; stage < pipeline.stage_count; stage++)
            assert(strlen(pipeline.stages[stage][0]) <= length);
    free(line);
}

int main(void)
{
    for (int round = 0; round < 50000; round++) {
        round_trip();
        noise();
    }
    return 0;
}
