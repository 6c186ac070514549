#include "lib/base/arena.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_BLOCK = 8 * 1024,
    LARGEST_BLOCK = 256 * 1024,
    SHORT_TEXT = 256,
};

struct arena_block {
    struct arena_block *older;
    size_t size;
    uint8_t data[];
};

static void use_block(struct arena *arena, struct arena_block *block)
{
    *arena = (struct arena){.block = block, .next = block->data, .end = block->data + block->size};
    ASAN_POISON_MEMORY_REGION(block->data, block->size);
}

uint8_t *arena_grow(struct arena *arena, size_t needed)
{
    size_t size = arena->block ? arena->block->size * 2 : FIRST_BLOCK;
    if (size > LARGEST_BLOCK)
        size = LARGEST_BLOCK;
    if (size < needed)
        size = needed;
    struct arena_block *block = malloc(sizeof *block + size);
    if (!block)
        out_of_memory();
    block->older = arena->block;
    block->size = size;
    use_block(arena, block);
    return block->data;
}

void *arena_zero(struct arena *arena, size_t size)
{
    return memset(arena_alloc(arena, size), 0, size);
}

void *arena_copy(struct arena *arena, const void *data, size_t size)
{
    uint8_t *copy = arena_alloc(arena, size + 1);
    if (size)
        memcpy(copy, data, size);
    copy[size] = 0;
    return copy;
}

char *arena_strdup(struct arena *arena, const char *text)
{
    return arena_copy(arena, text, strlen(text));
}

/* Most texts are short, and are formatted only once. */
char *arena_vprintf(struct arena *arena, const char *format, va_list arguments)
{
    char start[SHORT_TEXT];
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(start, sizeof start, format, again);
    va_end(again);
    if (length < 0)
        out_of_memory();
    if ((size_t)length < sizeof start)
        return arena_copy(arena, start, (size_t)length);
    char *text = arena_alloc(arena, (size_t)length + 1);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    return text;
}

char *arena_printf(struct arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    return text;
}

static void free_blocks(struct arena_block *block)
{
    while (block) {
        struct arena_block *older = block->older;
        free(block);
        block = older;
    }
}

void arena_reset(struct arena *arena)
{
    if (!arena->block)
        return;
    free_blocks(arena->block->older);
    arena->block->older = NULL;
    use_block(arena, arena->block);
}

void arena_free(struct arena *arena)
{
    free_blocks(arena->block);
    *arena = (struct arena){0};
}
