/* Between handlers.c and upcall.asm. */
#pragma once

#include <interlock.h>
#include <signal.h>

/* The kernel enters the first, and that calls the second. */
void __upcall_entry(void);
void __upcall(const struct il_upcall *upcall, long *result);

/* On the stack that ends at `top`, or for NULL on the caller's. */
void __call_handler(int number, siginfo_t *info, void *context,
                    void (*handler)(int, siginfo_t *, void *), char *top);
