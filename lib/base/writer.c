#include "lib/base/writer.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "lib/base/clock.h"
#include "lib/base/hex.h"
#include "lib/base/utf8.h"

enum {
    BUFFER_SIZE = 64 * 1024,
};

struct writer writer_to_fd(struct arena *arena, int fd)
{
    return (struct writer){
        .buf = {arena, arena_alloc(arena, BUFFER_SIZE), 0, BUFFER_SIZE}, .fd = fd, .terminal = isatty(fd)};
}

struct writer writer_to_memory(struct arena *arena)
{
    return (struct writer){.buf = {.arena = arena}, .fd = -1};
}

/* How much can be written without blocking, or 0 if the reader has stopped reading and we are asked to stop.
 * A signal that the program catches would not end a write that blocks. */
static size_t await_room(const struct writer *writer)
{
    static const int64_t time_to_drain = SECONDS(3);
    struct pollfd room = {.fd = writer->fd, .events = POLLOUT};
    if (interrupt_descriptor() < 0)
        return SIZE_MAX;
    return clock_wait(&room, 1, NO_DEADLINE) || clock_wait_through(&room, 1, clock_now() + time_to_drain)
               ? PIPE_BUF
               : 0;
}

bool writer_flush(struct writer *writer)
{
    if (writer->fd < 0)
        return true;
    struct bytes rest = buf_bytes(&writer->buf);
    while (rest.len && !writer->failure) {
        const size_t room = await_room(writer);
        const ssize_t written = room ? write(writer->fd, rest.data, smaller(rest.len, room)) : 0;
        if (!room)
            writer->failure = ECANCELED;
        else if (written >= 0)
            bytes_take(&rest, (size_t)written);
        else if (errno == EAGAIN)
            clock_wait_through(&(struct pollfd){.fd = writer->fd, .events = POLLOUT}, 1, NO_DEADLINE);
        else if (errno != EINTR)
            writer->failure = errno;
    }
    writer->buf.len = 0;
    return !writer->failure;
}

uint8_t *writer_extend(struct writer *writer, size_t count)
{
    struct buf *buf = &writer->buf;
    if (buf->capacity - buf->len > count) {
        buf->len += count;
        return buf->data + buf->len - count;
    }
    if (!writer->fold.width)
        writer_flush(writer);
    return buf_extend(buf, count);
}

bool writer_await_input(struct writer *writer, int input)
{
    struct pollfd watched[] = {{.fd = input, .events = POLLIN}, {.fd = writer->fd}};
    if (!writer_flush(writer) || !clock_wait(watched, COUNT_OF(watched), NO_DEADLINE))
        return false;
    if (watched[1].revents & POLLERR)
        writer->failure = EPIPE;
    return !writer->failure;
}

void writer_add(struct writer *writer, struct bytes bytes)
{
    if (bytes.len)
        memcpy(writer_extend(writer, bytes.len), bytes.data, bytes.len);
}

void writer_char(struct writer *writer, char character)
{
    *writer_extend(writer, 1) = (uint8_t)character;
}

void writer_puts(struct writer *writer, const char *text)
{
    writer_add(writer, bytes_of_text(text));
}

void writer_int(struct writer *writer, int64_t number)
{
    uint8_t digits[20];
    size_t at = sizeof digits;
    uint64_t rest = number < 0 ? 0 - (uint64_t)number : (uint64_t)number;
    do
        digits[--at] = (uint8_t)('0' + rest % 10);
    while (rest /= 10);
    if (number < 0)
        digits[--at] = '-';
    writer_add(writer, (struct bytes){digits + at, sizeof digits - at});
}

void writer_hex(struct writer *writer, struct bytes bytes)
{
    hex_format((char *)writer_extend(writer, bytes.len * 2), bytes);
}

void writer_spaces(struct writer *writer, size_t count)
{
    memset(writer_extend(writer, count), ' ', count);
}

void writer_printf(struct writer *writer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length <= 0)
        return;
    va_start(arguments, format);
    vsnprintf((char *)writer_extend(writer, (size_t)length + 1), (size_t)length + 1, format, arguments);
    va_end(arguments);
    writer->buf.len--;
}

void writer_style(struct writer *writer, enum style style)
{
    static const char *const codes[] = {
        [STYLE_PLAIN] = "\033[0m",   [STYLE_BOLD] = "\033[1m",   [STYLE_DIM] = "\033[2m",
        [STYLE_GOOD] = "\033[32m",   [STYLE_BAD] = "\033[1;31m", [STYLE_WARNING] = "\033[33m",
        [STYLE_ACCENT] = "\033[36m",
    };
    if (writer->colour)
        writer_puts(writer, codes[style]);
}

static size_t put_visible(struct writer *writer, uint32_t character)
{
    if (character == '\n' || character == '\r' || character == '\t') {
        writer_puts(writer, character == '\n' ? "\\n" : character == '\r' ? "\\r" : "\\t");
        return 2;
    }
    if (character_is_control(character)) {
        writer_printf(writer, "\\u%04X", character);
        return 6;
    }
    uint8_t coded[4];
    const struct bytes one = {coded, utf8_format(coded, character)};
    writer_add(writer, one);
    return utf8_width(one);
}

size_t writer_safe(struct writer *writer, struct bytes text)
{
    size_t width = 0;
    while (text.len) {
        size_t plain = 0;
        while (plain < text.len && text.data[plain] >= ' ' && text.data[plain] <= '~')
            plain++;
        writer_add(writer, bytes_take(&text, plain));
        width += plain + (text.len ? put_visible(writer, utf8_next(&text)) : 0);
    }
    return width;
}

size_t writer_styled(struct writer *writer, enum style style, const char *text)
{
    if (style != STYLE_PLAIN)
        writer_style(writer, style);
    const size_t width = writer_safe(writer, bytes_of_text(text));
    if (style != STYLE_PLAIN)
        writer_style(writer, STYLE_PLAIN);
    return width;
}

size_t writer_column(struct writer *writer, enum style style, const char *text, size_t width)
{
    const size_t used = writer_styled(writer, style, text);
    if (used >= width)
        return used;
    writer_spaces(writer, width - used);
    return width;
}

void writer_markup(struct writer *writer, struct bytes text)
{
    static const char *const entities[0x40] = {
        ['&'] = "&amp;", ['<'] = "&lt;", ['>'] = "&gt;", ['"'] = "&quot;", ['\''] = "&#39;", ['\n'] = "&#10;",
    };
    while (text.len) {
        const uint32_t character = utf8_next(&text);
        if (character < COUNT_OF(entities) && entities[character])
            writer_puts(writer, entities[character]);
        else /* XML 1.0 has no way to write FFFE and FFFF. */
            put_visible(writer, (character | 1) == 0xFFFF ? UTF8_REPLACEMENT : character);
    }
}

void writer_csv(struct writer *writer, const char *text)
{
    const bool quoted = strpbrk(text, ",;\"\n") != NULL;
    if (quoted)
        writer_char(writer, '"');
    /* Also after apostrophes, so that a reader can always take one away. */
    const char first = text[strspn(text, "'")];
    if (first && strchr("=+-@", first))
        writer_char(writer, '\'');
    for (struct bytes rest = bytes_of_text(text); rest.len;) {
        const uint32_t character = utf8_next(&rest);
        if (character == '"' || character == '\n')
            writer_puts(writer, character == '"' ? "\"\"" : "\n");
        else
            put_visible(writer, character);
    }
    if (quoted)
        writer_char(writer, '"');
}
