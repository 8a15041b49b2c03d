/* Messages on standard error. Those without an x add strerror(errno); err and errx then exit. */
#pragma once

void warn(const char *format, ...);
void warnx(const char *format, ...);
_Noreturn void err(int status, const char *format, ...);
_Noreturn void errx(int status, const char *format, ...);
