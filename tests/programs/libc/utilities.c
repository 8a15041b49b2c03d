/* The smaller functions: their results are printed, to be compared. */
#include "expect.h"

#include <ctype.h>
#include <getopt.h>
#include <inttypes.h>
#include <math.h>
#include <setjmp.h>
#include <time.h>

static void strings(void)
{
    char text[40] = "one, two,,three";
    char *rest;
    printf("%zu %zu %s %s %s\n", strspn(text, "eno"), strcspn(text, "w"), strstr(text, "two"),
           strrchr(text, ','), strpbrk(text, "wt"));
    for (char *word = strtok_r(text, ", ", &rest); word; word = strtok_r(NULL, ", ", &rest))
        puts(word);
    for (volatile int shift = -9; shift <= 9; shift += 3) {
        strcpy(text, "abcdefghijklmnopqrstuvwxyz0123456789");
        memmove(text + 9 + shift, text + 9, 18 + shift / 3);
        puts(text);
    }
    printf("%d %s %s %" PRIu64 " %p\n", strcasecmp("Ab", "aC") < 0, strerror(EDEADLK),
           strerror(999), UINT64_MAX, NULL);
    errno = EAGAIN;
    printf("%m %#g %#.3g\n", 1.0, 100.0);
    int (*const classes[])(int) = {isalnum, isalpha, isblank, iscntrl, isdigit, isgraph,
                                   islower, isprint, ispunct, isspace, isupper, isxdigit};
    for (int c = EOF; c < 256; c++) {
        int bits = 0;
        for (size_t i = 0; i < COUNT(classes); i++)
            bits = 2 * bits + !!classes[i](c);
        printf("%x:%x ", bits, toupper(c) ^ tolower(c));
    }
}

static int compare(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

static void random_and_sorted(void)
{
    unsigned seed = 5;
    printf("%d\n", rand());
    srand(0xfeedbeef);
    srand48(3);
    int numbers[101];
    for (size_t i = 0; i < COUNT(numbers); i++)
        numbers[i] = rand() % 100;
    qsort(numbers, COUNT(numbers), sizeof *numbers, compare);
    for (int i = 0; i < 101; i++)
        printf("%d%c", numbers[i], bsearch(&i, numbers, 101, sizeof i, compare) ? '+' : '-');
    printf("%ld %d %.17g\n", random(), rand_r(&seed), drand48());
}

static void dates(void)
{
    uint64_t state = 1;
    for (int i = 0; i < 200; i++) {
        time_t when = i ? (time_t)(draw(&state) % 20000000000) - 5000000000 : 951782400;
        struct tm date;
        char text[200];
        strftime(text, sizeof text, "%A %B %c %C %D %F %I %j %p %u %U %w %W %y %%",
                 gmtime_r(&when, &date));
        date.tm_mon -= 14;
        date.tm_mday += 40;
        printf("%s %ld %s", text, mktime(&date), ctime(&when));
    }
}

static void mathematics(void)
{
    double (*const functions[])(double) = {sqrt, cbrt, fabs, floor, ceil,  trunc, round, rint,
                                           exp,  exp2, log,  log2,  log10, sin,   cos,   tan,
                                           asin, acos, atan, sinh,  cosh,  tanh};
    const double values[] = {0, 1e-9, 0.3, 0.5, 1, 2.5, 27, 1000, -0.4, -2.5, -3, INFINITY};
    for (size_t v = 0; v < COUNT(values); v++) {
        double x = values[v];
        for (size_t f = 0; f < COUNT(functions); f++)
            printf("%.13g ", isnan(functions[f](x)) ? 777 : functions[f](x));
        for (size_t w = 0; w < COUNT(values); w++) {
            double results[] = {pow(x, values[w]), fmod(x, values[w]), atan2(x, values[w]),
                                hypot(x, values[w])};
            for (size_t r = 0; r < COUNT(results); r++)
                printf("%.12g ", isnan(results[r]) ? 777 : results[r]);
        }
        puts("");
    }
}

static void options(void)
{
    char *argv[] = {"program", "-ab", "-n5", "-n", "6",  "--size=7",
                    "--size",  "8",   "-x",  "--", "-a", NULL};
    struct option long_options[] = {{"size", required_argument, NULL, 's'}, {0}};
    for (int c; (c = getopt_long(11, argv, ":abn:", long_options, NULL)) != -1;)
        printf("%c %s %d\n", c, optarg ? optarg : "-", optind);
    printf("%d\n", optind);
}

static void jumping(void)
{
    static jmp_buf place;
    if (setjmp(place) == 0)
        longjmp(place, 0);
}

static void input(void)
{
    int a, b;
    char line[8];
    char *whole = NULL;
    size_t size = 0;
    EXPECT(scanf("%d,%d ", &a, &b), 2);
    EXPECT(ungetc('>', stdin), '>');
    printf("%d %d %s|", a, b, fgets(line, sizeof line, stdin));
    for (ssize_t length; (length = getline(&whole, &size, stdin)) > 0;)
        printf("%zd %s", length, whole);
    free(whole);
    EXPECT(feof(stdin) && getchar() == EOF && scanf("%d", &a) == EOF, true);
    FAILS(write(77, "", 1), EBADF);
}

int main(void)
{
    RUN(strings);
    RUN(random_and_sorted);
    RUN(dates);
    RUN(mathematics);
    RUN(options);
    RUN(jumping);
    RUN(input);
}
