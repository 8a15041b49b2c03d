/* Thread-local storage on x86-64: a thread's variables end at its FS base, and the word there
 * points at itself. */
#include <string.h>

#include "thread.h"

/* Filled in by program.ld. */
extern const struct {
    const char *pattern;
    size_t pattern_size, size, alignment;
} __tls_layout;

static size_t variables_size(void)
{
    return (__tls_layout.size + __tls_layout.alignment - 1) & -__tls_layout.alignment;
}

size_t __tls_size(void)
{
    return variables_size() + sizeof(void *) + __tls_layout.alignment;
}

void *__tls_build(char *top)
{
    void **base = (void **)((uintptr_t)(top - sizeof(void *)) & -__tls_layout.alignment);
    char *variables = (char *)base - variables_size();
    memset(variables, 0, variables_size());
    memcpy(variables, __tls_layout.pattern, __tls_layout.pattern_size);
    *base = base;
    return base;
}
