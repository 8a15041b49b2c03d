/* There is no fork: the functions are declared only, so that linking fails by their names. */
#pragma once

#include <signal.h>

#define WNOHANG 1
#define WUNTRACED 2
#define WEXITSTATUS(status) (((status) >> 8) & 0xff)
#define WTERMSIG(status) (0x7f & (status))
#define WIFEXITED(status) (WTERMSIG(status) == 0)
#define WIFSIGNALED(status) (WTERMSIG(status) != 0)

pid_t wait(int *status);
pid_t waitpid(pid_t process, int *status, int options);
