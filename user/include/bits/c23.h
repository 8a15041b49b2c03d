/* C23's keywords for a gcc before 13, which tools/interlock includes first in that dialect. */
#pragma once
#pragma GCC system_header

#include <stdalign.h>
#include <stdbool.h>

#define static_assert _Static_assert
#define thread_local _Thread_local
#define nullptr ((void *)0)
#define typeof __typeof__
#define typeof_unqual(operand) __typeof__((void)0, *(__typeof__(operand) *)0)
#define constexpr const /* which cannot size an array outside a function, as the real one can */
