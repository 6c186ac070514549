/* Memory that is released all at once. A zeroed struct is an empty arena. */
#ifndef STK_BASE_ARENA_H
#define STK_BASE_ARENA_H

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include "lib/base/compiler.h"

#ifdef __SANITIZE_ADDRESS__
#define ARENA_SANITIZED
#elif defined __has_feature
#if __has_feature(address_sanitizer)
#define ARENA_SANITIZED
#endif
#endif
#ifdef ARENA_SANITIZED
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(address, size)
#define ASAN_UNPOISON_MEMORY_REGION(address, size)
#endif

struct arena {
    struct arena_block *block;
    uint8_t *next, *end;
};

/* The program defines this, so that no allocation returns NULL and lib/ still never exits. */
_Noreturn void out_of_memory(void);

/* Starts a block with this much room. */
NEVER_NULL uint8_t *arena_grow(struct arena *arena, size_t needed);

NEVER_NULL static inline void *arena_alloc(struct arena *arena, size_t size)
{
    /* To a multiple of 8, with at least one spare byte, which AddressSanitizer guards. */
    const size_t rounded = (size | 7) + 1;
    uint8_t *memory = arena->next;
    if ((uintptr_t)memory + rounded > (uintptr_t)arena->end)
        memory = arena_grow(arena, rounded);
    arena->next = memory + rounded;
    ASAN_UNPOISON_MEMORY_REGION(memory, size);
    return memory;
}

NEVER_NULL void *arena_zero(struct arena *arena, size_t size);
#define ARENA_NEW(arena, type) ((type *)arena_zero(arena, sizeof(type)))
#define ARENA_ARRAY(arena, type, count) ((type *)arena_zero(arena, (count) * sizeof(type)))

/* A copy with a NUL after it, so it serves for text too. */
NEVER_NULL void *arena_copy(struct arena *arena, const void *data, size_t size);
NEVER_NULL char *arena_strdup(struct arena *arena, const char *text);
NEVER_NULL PRINTF_LIKE(2, 3) char *arena_printf(struct arena *arena, const char *format, ...);
NEVER_NULL PRINTF_LIKE(2, 0) char *arena_vprintf(struct arena *arena, const char *format, va_list arguments);

/* Forgets every allocation but keeps the newest block: a loop that resets stops calling malloc. */
void arena_reset(struct arena *arena);
void arena_free(struct arena *arena);

#endif
