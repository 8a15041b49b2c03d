/* One of Linux's inner headers, which editors include by themselves. */
#pragma once

#include <errno.h>
