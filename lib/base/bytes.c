#include "lib/base/bytes.h"

#include <string.h>

struct bytes bytes_of_text(const char *text)
{
    return (struct bytes){(const uint8_t *)text, strlen(text)};
}

struct bytes bytes_copy(struct arena *arena, struct bytes bytes)
{
    return (struct bytes){arena_copy(arena, bytes.data, bytes.len), bytes.len};
}

bool bytes_equal(struct bytes a, struct bytes b)
{
    return a.len == b.len && (a.len == 0 || memcmp(a.data, b.data, a.len) == 0);
}

bool bytes_all(struct bytes bytes, uint8_t byte)
{
    for (size_t i = 0; i < bytes.len; i++)
        if (bytes.data[i] != byte)
            return false;
    return true;
}

uint8_t *buf_extend(struct buf *buf, size_t count)
{
    if (!buf->data || buf->capacity - buf->len < count) {
        const uint8_t *old = buf->data;
        buf->capacity = buf->len * 2 + count + 64;
        buf->data = arena_alloc(buf->arena, buf->capacity);
        if (old)
            memcpy(buf->data, old, buf->len);
    }
    buf->len += count;
    return buf->data + buf->len - count;
}

void buf_byte(struct buf *buf, uint8_t byte)
{
    *buf_extend(buf, 1) = byte;
}

void buf_add(struct buf *buf, struct bytes bytes)
{
    if (bytes.len)
        memcpy(buf_extend(buf, bytes.len), bytes.data, bytes.len);
}

void buf_fill(struct buf *buf, uint8_t byte, size_t count)
{
    memset(buf_extend(buf, count), byte, count);
}

void buf_number(struct buf *buf, uint64_t number, size_t size)
{
    uint8_t *out = buf_extend(buf, size);
    for (; size > 0; number >>= 8)
        out[--size] = (uint8_t)number;
}

void buf_insert(struct buf *buf, size_t at, struct bytes bytes)
{
    if (!bytes.len)
        return;
    const size_t tail = buf->len - at;
    buf_extend(buf, bytes.len);
    memmove(buf->data + at + bytes.len, buf->data + at, tail);
    memcpy(buf->data + at, bytes.data, bytes.len);
}

void buf_puts(struct buf *buf, const char *text)
{
    buf_add(buf, bytes_of_text(text));
}

void buf_printf(struct buf *buf, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buf_puts(buf, arena_vprintf(buf->arena, format, arguments));
    va_end(arguments);
}

struct bytes buf_bytes(const struct buf *buf)
{
    return (struct bytes){buf->data, buf->len};
}

const char *buf_text(struct buf *buf)
{
    buf_byte(buf, 0);
    buf->len--;
    return (const char *)buf->data;
}
