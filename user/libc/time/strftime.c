/* Dates as text, in the C locale. */
#include <stdio.h>
#include <string.h>
#include <time.h>

enum { FIELD_SIZE = 64, ASCTIME_SIZE = 26 };

static const char *const days[] = {"Sunday",   "Monday", "Tuesday", "Wednesday",
                                   "Thursday", "Friday", "Saturday"};
static const char *const months[] = {"January",   "February", "March",    "April",
                                     "May",       "June",     "July",     "August",
                                     "September", "October",  "November", "December"};

static const char *const short_for[128] = {
    ['c'] = "%a %b %e %T %Y",
    ['D'] = "%m/%d/%y",
    ['F'] = "%Y-%m-%d",
    ['h'] = "%b",
    ['n'] = "\n",
    ['r'] = "%I:%M:%S %p",
    ['R'] = "%H:%M",
    ['t'] = "\t",
    ['T'] = "%H:%M:%S",
    ['x'] = "%D",
    ['X'] = "%T",
    ['z'] = "+0000",
    ['Z'] = "UTC",
};

static void convert(char *field, char letter, const struct tm *date)
{
    const char *day = days[(unsigned)date->tm_wday % 7];
    const char *month = months[(unsigned)date->tm_mon % 12];
    long year = date->tm_year + 1900L;
    const struct {
        char letter;
        const char *format, *text;
        long number;
    } conversions[] = {
        {'a', "%.3s", day, 0},
        {'A', "%s", day, 0},
        {'b', "%.3s", month, 0},
        {'B', "%s", month, 0},
        {'p', "%s", date->tm_hour < 12 ? "AM" : "PM", 0},
        {'%', "%s", "%", 0},
        {'C', "%02ld", NULL, year / 100},
        {'d', "%02ld", NULL, date->tm_mday},
        {'e', "%2ld", NULL, date->tm_mday},
        {'H', "%02ld", NULL, date->tm_hour},
        {'I', "%02ld", NULL, (date->tm_hour + 11) % 12 + 1},
        {'j', "%03ld", NULL, date->tm_yday + 1},
        {'m', "%02ld", NULL, date->tm_mon + 1},
        {'M', "%02ld", NULL, date->tm_min},
        {'S', "%02ld", NULL, date->tm_sec},
        {'u', "%ld", NULL, (date->tm_wday + 6) % 7 + 1},
        {'U', "%02ld", NULL, (date->tm_yday + 7 - date->tm_wday) / 7},
        {'w', "%ld", NULL, date->tm_wday},
        {'W', "%02ld", NULL, (date->tm_yday + 7 - (date->tm_wday + 6) % 7) / 7},
        {'y', "%02ld", NULL, year % 100},
        {'Y', "%ld", NULL, year},
    };

    snprintf(field, FIELD_SIZE, "%%%c", letter);
    if (letter > 0 && short_for[(int)letter])
        strftime(field, FIELD_SIZE, short_for[(int)letter], date);
    for (size_t i = 0; i < sizeof conversions / sizeof *conversions; i++) {
        if (conversions[i].letter == letter && conversions[i].text)
            snprintf(field, FIELD_SIZE, conversions[i].format, conversions[i].text);
        else if (conversions[i].letter == letter)
            snprintf(field, FIELD_SIZE, conversions[i].format, conversions[i].number);
    }
}

size_t strftime(char *buffer, size_t size, const char *format, const struct tm *date)
{
    size_t length = 0;
    for (; *format && length < size; format++) {
        char field[FIELD_SIZE] = {*format};
        if (format[0] == '%' && format[1])
            convert(field, *++format, date);
        length += strlcpy(buffer + length, field, size - length);
    }
    if (length >= size)
        return 0;
    buffer[length] = '\0';
    return length;
}

char *asctime_r(const struct tm *date, char *buffer)
{
    return date && strftime(buffer, ASCTIME_SIZE, "%c\n", date) ? buffer : NULL;
}

char *asctime(const struct tm *date)
{
    static char buffer[ASCTIME_SIZE];
    return asctime_r(date, buffer);
}

char *ctime_r(const time_t *when, char *buffer)
{
    struct tm date;
    return asctime_r(gmtime_r(when, &date), buffer);
}

char *ctime(const time_t *when)
{
    return asctime(gmtime(when));
}
