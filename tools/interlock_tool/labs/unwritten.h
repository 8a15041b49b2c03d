/* A lab's tree has this as lib/unwritten.h: the body of a function that is not there. */
#pragma once

/* What the missing bodies would have used is still there. */
#pragma GCC diagnostic ignored "-Wunused-parameter"
#pragma GCC diagnostic ignored "-Wunused-function"
#pragma GCC diagnostic ignored "-Wunused-variable"

#ifdef KERNEL
#include "arch/panic.h"
#define UNWRITTEN(message) panic(message)
#else
#include <interlock.h>
#define UNWRITTEN(message) (il_log(message), il_process_exit(IL_EXIT_ABORT, 1))
#endif
