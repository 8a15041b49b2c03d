/* Three threads on one CPU. Low takes a lock. Just then High, who needs the lock, and Medium, who
 * does not, become ready. */
#pragma once

#include "../common/demo.h"

enum { LOW = 10, MEDIUM = 20, HIGH = 30, OBSERVER = 40 };

/* Each is called with the caller's own priority. */
void run_scenario(void (*lock)(int priority), void (*unlock)(int priority));

void inherit(void), ceiling(void), plain(void), spin(void);
