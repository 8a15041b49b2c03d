/* conversions SEED: formats and parses random numbers, and prints it all, to be compared. */
#include "expect.h"

#include <math.h>

static uint64_t state;

static uint64_t below(uint64_t limit)
{
    return draw(&state) % limit;
}

#define PICK(...)                                                                                  \
    ({                                                                                             \
        const char *choices[] = {__VA_ARGS__};                                                     \
        choices[below(COUNT(choices))];                                                            \
    })

static const char *random_format(const char *size, const char *letter)
{
    static char format[64];
    char *at = stpcpy(format, "[%");
    for (const char *flag = "-+ #0"; *flag; flag++)
        if (below(4) == 0 && !(*flag == '#' && (*letter | 0x20) == 'g')) /* glibc drops zeros */
            *at++ = *flag;
    if (below(2))
        at += sprintf(at, "%d", (int)below(30) + 1);
    if (below(2))
        at += sprintf(at, ".%d", (int)below(below(8) ? 20 : 70));
    sprintf(at, "%s%s]", size, letter);
    return format;
}

static double random_double(void)
{
    static const double edges[] = {0,        -0.0, 0.5,  1.5,      2.5, 9.5,
                                   999999.5, 1e-5, 1e23, INFINITY, NAN, 5e-324};
    uint64_t bits = draw(&state);
    double any;
    memcpy(&any, &bits, sizeof any);
    switch (below(5)) {
    case 0:
        return edges[below(COUNT(edges))];
    case 1:
        return any;
    case 2:
        return ldexp((double)(bits % 4096), -(int)below(12));
    default:
        return ldexp((double)(int64_t)bits, (int)below(80) - 100);
    }
}

#define SHOW(size, letter, value)                                                                  \
    do {                                                                                           \
        const char *chosen_size = (size);                                                          \
        const char *format = random_format(chosen_size, letter);                                   \
        char cut[12];                                                                              \
        __auto_type chosen = (value);                                                              \
        printf("%s ", format);                                                                     \
        printf(format, chosen);                                                                    \
        int length = snprintf(cut, sizeof cut, format, chosen);                                    \
        printf(" %d %s\n", length, cut);                                                           \
    } while (0)

static void format_one_of_each(void)
{
    uint64_t integer = draw(&state);
    integer = below(8) ? integer >> below(64) : below(2) - 1;
    SHOW(PICK("", "h", "hh"), PICK("d", "i", "u", "o", "x", "X"), (int)integer);
    SHOW(PICK("l", "ll", "z", "j"), PICK("d", "u", "o", "x"), integer);
    SHOW("", "s", PICK("", "a", "synchronization"));
    double real = random_double();
    SHOW("", PICK("f", "e", "g", "E", "G", "F"), real);
    SHOW("L", PICK("f", "e", "g"), (long double)real / 3);
    SHOW("", PICK("a", "A"), isnormal(real) ? real : 0);
}

static const char *random_text(void)
{
    static char text[1024];
    char *at = text;
    uint64_t kind = below(4);
    double real = random_double();
    if (kind == 0) {
        sprintf(text, "%.*e", (int)below(25), real);
    } else if (kind == 1 && isnormal(real)) { /* halfway between two doubles, or a hair above */
        long double middle = real + ldexpl(1, (int)floor(log2(fabs(real))) - 53);
        sprintf(text, "%.800Le", middle);
        if (below(2))
            strchr(text, 'e')[-1] = '1';
    } else {
        at = stpcpy(at, PICK("", "", " ", "-", "+", "\t-"));
        for (uint64_t parts = below(6); parts > 0; parts--)
            at = stpcpy(at, PICK("0", "1", "7", "9", "42", "0x1", "fF", ".", "e1", "e-31", "p3",
                                 "9223372036854775807", "18446744073709551615", "z", " 5"));
    }
    return text;
}

static void parse_one(void)
{
    const char *text = random_text();
    char *end;
    int base = (int[]){0, 10, 16, 8, 2, 36}[below(6)];
    printf("'%.40s' base %d:", text, base);
#define PARSE(format, call)                                                                        \
    do {                                                                                           \
        errno = 0;                                                                                 \
        __auto_type value = (call);                                                                \
        printf(" " format "/%d/%d", value, (int)(end - text), errno);                              \
    } while (0)
    PARSE("%ld", strtol(text, &end, base));
    PARSE("%lu", strtoul(text, &end, base));
    PARSE("%.17g", strtod(text, &end));
    PARSE("%.9g", (double)strtof(text, &end));
    PARSE("%.21Lg", strtold(text, &end));

    int integer = 0, used = 0;
    double real = 0;
    char word[16] = "", set[16] = "";
    int count = sscanf(text, PICK("%d%n", "%i%n", "%3x%n", " %u %n"), &integer, &used);
    printf(" | %d %d %d", count, integer, used);
    count = sscanf(text, "%lf%15s", &real, word);
    printf(" | %d %.17g %s", count, real, word);
    count = sscanf(text, PICK("%9[0-9]", "%9[^.e]", "%*c%3[]0-7-]", "-%2s"), set);
    printf(" | %d %s\n", count, set);
}

int main(int argc, char **argv)
{
    EXPECT(argc, 2);
    state = strtoul(argv[1], NULL, 10);
    setvbuf(stdout, NULL, _IOFBF, BUFSIZ);
    for (int i = 0; i < 500; i++) {
        format_one_of_each();
        parse_one();
    }
}
