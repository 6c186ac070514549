/* Borrowed bytes, and a buffer that grows in an arena. */
#ifndef STK_BASE_BYTES_H
#define STK_BASE_BYTES_H

#include <stdbool.h>

#include "lib/base/arena.h"

struct bytes {
    const uint8_t *data;
    size_t len;
};

#define BYTES(...) ((struct bytes){(const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})})

static inline size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Removes and returns the first `count` bytes, or as many as there are. */
static inline struct bytes bytes_take(struct bytes *from, size_t count)
{
    const struct bytes head = {from->data, count < from->len ? count : from->len};
    if (head.len) {
        from->data += head.len;
        from->len -= head.len;
    }
    return head;
}

/* Clamped to the bytes that exist, so SIZE_MAX means "to the end". */
static inline struct bytes bytes_slice(struct bytes bytes, size_t start, size_t count)
{
    bytes_take(&bytes, start);
    return bytes_take(&bytes, count);
}

struct bytes bytes_of_text(const char *text);
struct bytes bytes_copy(struct arena *arena, struct bytes bytes);
bool bytes_equal(struct bytes a, struct bytes b);
bool bytes_all(struct bytes bytes, uint8_t byte);
static inline uint64_t bytes_number(struct bytes big_endian)
{
    uint64_t number = 0;
    for (size_t i = 0; i < big_endian.len; i++)
        number = number << 8 | big_endian.data[i];
    return number;
}

/* Start one as `struct buf b = {.arena = arena}`. */
struct buf {
    struct arena *arena;
    uint8_t *data;
    size_t len, capacity;
};

/* Appends `count` bytes for the caller to fill. */
NEVER_NULL uint8_t *buf_extend(struct buf *buf, size_t count);
void buf_byte(struct buf *buf, uint8_t byte);
void buf_add(struct buf *buf, struct bytes bytes);
void buf_fill(struct buf *buf, uint8_t byte, size_t count);
void buf_number(struct buf *buf, uint64_t number, size_t size);
void buf_insert(struct buf *buf, size_t at, struct bytes bytes);
void buf_puts(struct buf *buf, const char *text);
PRINTF_LIKE(2, 3) void buf_printf(struct buf *buf, const char *format, ...);
struct bytes buf_bytes(const struct buf *buf);
/* The contents with a NUL after them. */
NEVER_NULL const char *buf_text(struct buf *buf);

#endif
