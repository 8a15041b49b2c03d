/* How an experiment or a test says that the code is wrong. Level: any. */
#pragma once

/* Ends the run with this verdict and status 1. */
_Noreturn __attribute__((format(printf, 1, 2))) void broken(const char *format, ...);
#define require(condition, ...) ((condition) ? (void)0 : broken(__VA_ARGS__))

/* If the run ends in `broken` or in a panic, this function first logs how it came to that. */
void explain_failure_with(void (*function)(void));
