/* From a path's text to its tree, by recursive descent:
 *
 *     list      =  sequence { "," sequence }
 *     sequence  =  item [ ";" sequence ]
 *     item      =  name  |  "(" list ")"  |  number ":" "(" list ")"  |  "[" list "]"
 */
#include <assert.h>
#include <ctype.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

#include "path.h"

struct parser {
    struct path *path;
    const char *rest;
    const char *volatile complaint;
    jmp_buf give_up;
};

static void insist(struct parser *parser, bool condition, const char *complaint)
{
    if (!condition) {
        parser->complaint = complaint;
        longjmp(parser->give_up, 1);
    }
}

static unsigned char next_sign(struct parser *parser)
{
    while (isspace((unsigned char)*parser->rest))
        parser->rest++;
    return *parser->rest;
}

static bool skip(struct parser *parser, unsigned char sign)
{
    bool is_there = next_sign(parser) == sign;
    parser->rest += is_there;
    return is_there;
}

static struct path_part *new_part(struct parser *parser, unsigned kind)
{
    struct path *path = parser->path;
    insist(parser, path->length < PATH_PART_LIMIT, "the path has too many parts");
    path->parts[path->length] = (struct path_part){.kind = kind};
    return &path->parts[path->length++];
}

static struct path_part *read_name(struct parser *parser)
{
    char name[IL_NAME_SIZE] = "";
    for (size_t i = 0; isalnum((unsigned char)*parser->rest) || *parser->rest == '_'; i++) {
        insist(parser, i < sizeof name - 1, "a name is too long");
        name[i] = *parser->rest++;
    }
    insist(parser, *name, "a name is missing");
    insist(parser, !path_operation(parser->path, name), "a name stands in the path twice");
    struct path_part *operation = new_part(parser, PATH_OPERATION);
    memcpy(operation->name, name, sizeof name);
    return operation;
}

static void read_list(struct parser *parser, struct path_part *whole);

static struct path_part *read_brackets(struct parser *parser, unsigned kind, char closing)
{
    struct path_part *whole = new_part(parser, kind);
    read_list(parser, whole);
    insist(parser, skip(parser, closing), "a bracket is not closed");
    return whole;
}

static struct path_part *read_item(struct parser *parser)
{
    if (skip(parser, '('))
        return read_brackets(parser, PATH_GROUP, ')');
    if (skip(parser, '['))
        return read_brackets(parser, PATH_BURST, ']');
    if (!isdigit(next_sign(parser)))
        return read_name(parser);

    char *end;
    unsigned long most = strtoul(parser->rest, &end, 10);
    parser->rest = end;
    insist(parser, most >= 1 && most <= IL_SEMAPHORE_MAX, "a number is 0, or too large");
    insist(parser, skip(parser, ':') && skip(parser, '('), "a number is not followed by :(");
    struct path_part *limit = read_brackets(parser, PATH_LIMIT, ')');
    limit->count = most;
    return limit;
}

static struct path_part *read_sequence(struct parser *parser)
{
    struct path_part *first = read_item(parser);
    if (!skip(parser, ';'))
        return first;
    struct path_part *sequence = new_part(parser, PATH_SEQUENCE), *second = read_sequence(parser);
    first->whole = second->whole = sequence;
    second->follows = true;
    return sequence;
}

static void read_list(struct parser *parser, struct path_part *whole)
{
    do
        read_sequence(parser)->whole = whole;
    while (skip(parser, ','));
}

static void create_semaphore(struct path_part *part)
{
    if (part->kind == PATH_SEQUENCE)
        part->semaphore = il_semaphore_create("a path's ;", 0);
    else if (part->kind == PATH_LIMIT)
        part->semaphore = il_semaphore_create("a path's n:( )", part->count);
    else if (part->kind == PATH_BURST)
        part->semaphore = il_semaphore_create("a path's [ ]", 1);
    assert(part->semaphore >= 0);
}

const char *path_init(struct path *path, const char *text)
{
    struct parser parser = {.path = path, .rest = text};
    path->length = 0;
    if (setjmp(parser.give_up) != 0)
        return parser.complaint;
    read_list(&parser, NULL);
    insist(&parser, !next_sign(&parser), "a comma or semicolon is missing, or a sign is too many");
    for (int i = 0; i < path->length; i++)
        create_semaphore(&path->parts[i]);
    return NULL;
}

struct path_part *path_operation(struct path *path, const char *name)
{
    for (struct path_part *part = path->parts; part < path->parts + path->length; part++)
        if (part->kind == PATH_OPERATION && strcmp(part->name, name) == 0)
            return part;
    return NULL;
}
