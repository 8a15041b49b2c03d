/* A handler's context. There is no makecontext or swapcontext. */
#pragma once

#include <signal.h>
