/* Command-line options. As POSIX says, they end at the first argument that is not one. */
#include <getopt.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

char *optarg;
int optind = 1, opterr = 1, optopt;

static const char *rest; /* of a group such as -abc */

static int refuse(char *const argv[], const char *letters, const char *why, const char *option,
                  int quiet_result)
{
    if (*letters == ':')
        return quiet_result;
    if (opterr)
        fprintf(stderr, "%s: %s -- '%s'\n", argv[0], why, option);
    return '?';
}

static int long_option(int argc, char *const argv[], const char *letters,
                       const struct option *options, int *which)
{
    char *name = argv[optind++] + 2;
    size_t length = strcspn(name, "=");
    const struct option *option = options;
    while (option->name && (strncmp(option->name, name, length) != 0 || option->name[length]))
        option++;
    optopt = option->name ? option->val : 0;
    if (!option->name || (name[length] && option->has_arg == no_argument))
        return refuse(argv, letters, "invalid option", name, '?');

    if (name[length])
        optarg = name + length + 1;
    else if (option->has_arg == required_argument && optind == argc)
        return refuse(argv, letters, "option requires an argument", name, ':');
    else if (option->has_arg == required_argument)
        optarg = argv[optind++];
    if (which)
        *which = (int)(option - options);
    if (option->flag)
        *option->flag = option->val;
    return option->flag ? 0 : option->val;
}

static int short_option(int argc, char *const argv[], const char *letters)
{
    char name[] = {*rest++, '\0'};
    const char *known = name[0] == ':' ? NULL : strchr(letters, name[0]);
    bool takes_argument = known && known[1] == ':';
    if (takes_argument && *rest)
        optarg = (char *)rest;
    if (takes_argument || !*rest) {
        rest = NULL;
        optind++;
    }
    optopt = (unsigned char)name[0];
    if (!known)
        return refuse(argv, letters, "invalid option", name, '?');
    if (takes_argument && !optarg && known[2] != ':') {
        if (optind == argc)
            return refuse(argv, letters, "option requires an argument", name, ':');
        optarg = argv[optind++];
    }
    return optopt;
}

int getopt_long(int argc, char *const argv[], const char *letters, const struct option *options,
                int *which)
{
    optarg = NULL;
    letters += *letters == '+';
    if (optind == 0) {
        optind = 1;
        rest = NULL;
    }
    if (!rest) {
        const char *argument = optind < argc ? argv[optind] : "";
        if (argument[0] != '-' || argument[1] == '\0')
            return -1;
        if (strcmp(argument, "--") == 0) {
            optind++;
            return -1;
        }
        if (options && argument[1] == '-')
            return long_option(argc, argv, letters, options, which);
        rest = argument + 1;
    }
    return short_option(argc, argv, letters);
}

int getopt(int argc, char *const argv[], const char *letters)
{
    return getopt_long(argc, argv, letters, NULL, NULL);
}
