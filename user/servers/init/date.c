#include "servers/init/date.h"

#include <time.h>

enum { INDEX_PORT = 0x70, DATA_PORT };
enum { SECOND = 0, MINUTE = 2, HOUR = 4, DAY = 7, MONTH, YEAR, STATUS, FORMAT };
enum { UPDATING = 0x80, HAS_24_HOURS = 0x02, IS_BINARY = 0x04, AFTERNOON = 0x80 };

static il_handle ports;

static int read_register(int index)
{
    il_port_write(ports, INDEX_PORT, index);
    return il_port_read(ports, DATA_PORT);
}

static int decode(int value)
{
    return read_register(FORMAT) & IS_BINARY ? value : (value >> 4) * 10 + (value & 15);
}

static time_t read_clock(void)
{
    for (int tries = 0; tries < 100000 && read_register(STATUS) & UPDATING; tries++)
        il_pause();
    int hour = read_register(HOUR);
    struct tm date = {
        .tm_sec = decode(read_register(SECOND)),
        .tm_min = decode(read_register(MINUTE)),
        .tm_hour = decode(hour & ~AFTERNOON),
        .tm_mday = decode(read_register(DAY)),
        .tm_mon = decode(read_register(MONTH)) - 1,
        .tm_year = decode(read_register(YEAR)) + 100,
    };
    if (!(read_register(FORMAT) & HAS_24_HOURS))
        date.tm_hour = date.tm_hour % 12 + (hour & AFTERNOON ? 12 : 0);
    return mktime(&date); /* the only time zone is UTC */
}

int64_t date_of_boot(il_handle system)
{
    ports = il_system_ports(system, INDEX_PORT, 2);
    /* The clock may tick between two registers, so read until two readings agree. */
    time_t seconds = read_clock();
    for (time_t again; (again = read_clock()) != seconds;)
        seconds = again;
    il_close(ports);
    return seconds * (int64_t)IL_SECOND - (int64_t)il_now();
}
