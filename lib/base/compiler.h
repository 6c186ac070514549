#ifndef STK_BASE_COMPILER_H
#define STK_BASE_COMPILER_H

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_index, first_index) __attribute__((format(printf, format_index, first_index)))
/* These lay the usual case out straight. Use them only where a profile shows the gain. */
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
/* For the few functions that run for every value that is decoded or written. */
#define HOT_INLINE inline __attribute__((always_inline))
/* For what sound input never reaches, so that it does not weigh on its callers. */
#define COLD __attribute__((cold, noinline))
/* For the less usual case of a hot function, which would otherwise make it save more registers. */
#define OUT_OF_LINE __attribute__((noinline))
/* Before a loop over a small constant table. */
#define UNROLLED _Pragma("GCC unroll 8")
#define NEVER_NULL __attribute__((returns_nonnull))

#endif
