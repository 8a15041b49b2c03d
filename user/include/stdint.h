#pragma once

/* The compiler's own. In a hosted build gcc's <stdint.h> would only ask for ours again. */
#ifdef __clang__
#include_next <stdint.h>
#else
#include <stdint-gcc.h>
#endif
