/* Characters, in the C locale. */
#include <ctype.h>

#define CLASS(name, test)                                                                          \
    int name(int c)                                                                                \
    {                                                                                              \
        return test;                                                                               \
    }
#define WITHIN(first, last) (c >= (first) && c <= (last))

CLASS(isascii, WITHIN(0, 127))
CLASS(isdigit, WITHIN('0', '9'))
CLASS(islower, WITHIN('a', 'z'))
CLASS(isupper, WITHIN('A', 'Z'))
CLASS(isalpha, islower(c) || isupper(c))
CLASS(isalnum, isalpha(c) || isdigit(c))
CLASS(isxdigit, isdigit(c) || WITHIN('a', 'f') || WITHIN('A', 'F'))
CLASS(isblank, c == ' ' || c == '\t')
CLASS(isspace, c == ' ' || WITHIN('\t', '\r'))
CLASS(iscntrl, WITHIN(0, 31) || c == 127)
CLASS(isprint, WITHIN(' ', '~'))
CLASS(isgraph, WITHIN('!', '~'))
CLASS(ispunct, isgraph(c) && !isalnum(c))

int tolower(int c)
{
    return isupper(c) ? c - 'A' + 'a' : c;
}

int toupper(int c)
{
    return islower(c) ? c - 'a' + 'A' : c;
}
