#ifndef STK_BASE_COMPILER_H
#define STK_BASE_COMPILER_H

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_index, first_index) __attribute__((format(printf, format_index, first_index)))
/* For the few functions that run for every value that is decoded or written. */
#define HOT_INLINE inline __attribute__((always_inline))
#define NEVER_NULL __attribute__((returns_nonnull))

#endif
