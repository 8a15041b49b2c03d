#include "experiments/support/verdict.h"

#include "arch/log.h"
#include "arch/panic.h"
#include "experiments/support/watchdog.h"
#include "lib/format.h"

static void (*explanation)(void);
static void (*report_panic)(const char *message);

static void explain(void)
{
    watchdog_rest();
    log_printf("\n");
    if (explanation)
        explanation();
}

static void explain_and_report(const char *message)
{
    explain();
    report_panic(message);
}

void explain_failure_with(void (*function)(void))
{
    explanation = function;
    if (!report_panic) {
        report_panic = panic_reporter;
        panic_reporter = explain_and_report;
    }
}

void broken(const char *format, ...)
{
    machine_freeze();
    explain();
    char text[240];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    log_printf("@broken");
    log_field("text", text);
    machine_exit(1);
}
