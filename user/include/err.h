/* Messages on standard error. Those without an x add strerror(errno); err and errx then exit. */
#pragma once

#include <stdarg.h>

void warn(const char *format, ...);
void warnx(const char *format, ...);
_Noreturn void err(int status, const char *format, ...);
_Noreturn void errx(int status, const char *format, ...);

void vwarn(const char *format, va_list arguments);
void vwarnx(const char *format, va_list arguments);
_Noreturn void verr(int status, const char *format, va_list arguments);
_Noreturn void verrx(int status, const char *format, va_list arguments);
