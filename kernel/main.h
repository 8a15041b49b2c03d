/* The two points at which the images for tests and experiments differ from the ordinary one. */
#pragma once

/* Runs before the first thread does, on one CPU and with the guard held. The one in main.c does
 * nothing. */
void kernel_run_early(void);

/* What the machine is for. Runs in a kernel thread once all CPUs are up, and does not return. The
 * one in main.c starts init; an image may link another. Level: thread. */
void kernel_run(void);
