/* One of glibc's inner headers, which editors include by themselves. */
#pragma once

#include <signal.h>
