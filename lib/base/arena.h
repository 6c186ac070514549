/* Memory that is released all at once. A zeroed struct is an empty arena. */
#ifndef STK_BASE_ARENA_H
#define STK_BASE_ARENA_H

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include "lib/base/compiler.h"

struct arena {
    struct arena_block *block;
    uint8_t *next;
    size_t room;
};

/* The program defines this, so that no allocation returns NULL and lib/ still never exits. */
_Noreturn void out_of_memory(void);

NEVER_NULL void *arena_alloc(struct arena *arena, size_t size);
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
