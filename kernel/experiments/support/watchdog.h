/* Turns a hang into a panic, with every CPU's backtrace. It counts instructions, so what it says
 * does not depend on the host. It is at work only under the boot setting "watchdog", which the tool
 * leaves out for gdb and for a real clock. Level: any. */
#pragma once

/* Until the next call of either, the machine has two million instructions, or all that it likes. */
void watchdog_feed(void);
void watchdog_rest(void);
