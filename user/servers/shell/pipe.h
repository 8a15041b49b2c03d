/* A pipe is a thread of the shell that serves two streams, and hands what one program writes to
 * what the other reads. */
#pragma once

#include <interlock.h>

/* Takes over the receiving ends of both streams, also when it fails. If `writer` writes after the
 * reader has gone, it is killed, as by SIGPIPE. */
int pipe_start(il_handle writes, il_handle reads, il_handle writer);
