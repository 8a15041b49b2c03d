/* Seconds since 1970 to dates, and back. */
#include <errno.h>
#include <limits.h>
#include <stdbool.h>
#include <time.h>

enum { DAY = 86400, DAYS_IN_400_YEARS = 146097, THURSDAY = 4 };

static long floor_divide(long dividend, long divisor)
{
    return dividend / divisor - (dividend % divisor < 0);
}

static long leap_years_through(long year)
{
    return floor_divide(year, 4) - floor_divide(year, 100) + floor_divide(year, 400);
}

/* Days from 1970 to the first of the month, which counts from 0. */
static long days_before(long year, int month)
{
    static const short starts[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};
    long leap_days = leap_years_through(month >= 2 ? year : year - 1) - leap_years_through(1969);
    return (year - 1970) * 365 + leap_days + starts[month];
}

struct tm *gmtime_r(const time_t *when, struct tm *date)
{
    long days = floor_divide(*when, DAY);
    int seconds = (int)((*when % DAY + DAY) % DAY);
    long year = 1971 + floor_divide(days * 400, DAYS_IN_400_YEARS); /* never too early */
    while (days_before(year, 0) > days)
        year--;
    if (year - 1900 > INT_MAX || year - 1900 < INT_MIN) {
        errno = EOVERFLOW;
        return NULL;
    }
    int month = 11;
    while (days_before(year, month) > days)
        month--;

    *date = (struct tm){
        .tm_sec = seconds % 60,
        .tm_min = seconds / 60 % 60,
        .tm_hour = seconds / 3600,
        .tm_mday = (int)(days - days_before(year, month)) + 1,
        .tm_mon = month,
        .tm_year = (int)(year - 1900),
        .tm_wday = (int)((days % 7 + 7 + THURSDAY) % 7),
        .tm_yday = (int)(days - days_before(year, 0)),
        .tm_zone = "UTC",
    };
    return date;
}

time_t mktime(struct tm *date)
{
    long year = 1900L + date->tm_year + floor_divide(date->tm_mon, 12);
    long days = days_before(year, (date->tm_mon % 12 + 12) % 12) + date->tm_mday - 1;
    time_t when = days * DAY + date->tm_hour * 3600L + date->tm_min * 60L + date->tm_sec;
    return gmtime_r(&when, date) ? when : -1;
}

struct tm *gmtime(const time_t *when)
{
    static struct tm date;
    return gmtime_r(when, &date);
}

struct tm *localtime_r(const time_t *when, struct tm *date)
{
    return gmtime_r(when, date);
}

struct tm *localtime(const time_t *when)
{
    return gmtime(when);
}

char *tzname[2] = {"UTC", "UTC"};

/* There is no other zone to set. */
void tzset(void)
{
}
