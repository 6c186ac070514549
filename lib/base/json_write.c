/* Writing JSON bounds every pipeline, so this file works on a bare pointer into the writer's buffer, and
 * makes sure of the room once for each value. */
#include <math.h>
#include <stdio.h>

#include "lib/base/chunk.h"
#include "lib/base/hex.h"
#include "lib/base/json.h"
#include "lib/base/utf8.h"

enum {
    SHORT_KEY = 32,
    LONGEST_ESCAPE = 6,
    LONGEST_NUMBER = 32,
    /* For a short key, a number and their punctuation. */
    SPARE_ROOM = SHORT_KEY + 2 * LONGEST_NUMBER,
    MILLION = 1000000,
};

struct output {
    struct writer *writer;
    const uint8_t *limit; /* SPARE_ROOM before the end of the buffer. */
};

static uint8_t *make_room(struct output *output, const uint8_t *out, size_t count)
{
    struct buf *buf = &output->writer->buf;
    buf->len = (size_t)(out - buf->data);
    uint8_t *fresh = writer_extend(output->writer, count + SPARE_ROOM);
    buf->len -= count + SPARE_ROOM;
    output->limit = buf->data + buf->capacity - SPARE_ROOM;
    return fresh;
}

/* For `count` bytes and SPARE_ROOM. */
static HOT_INLINE uint8_t *reserve(struct output *output, uint8_t *out, size_t count)
{
    return (uintptr_t)out + count > (uintptr_t)output->limit ? make_room(output, out, count) : out;
}

/* ---- Strings ---- */

static HOT_INLINE chunk needs_care(chunk text)
{
    return (text < ' ') | (text == 0x7F) | (text == '"') | (text == '\\');
}

static uint8_t *put_escaped(uint8_t *out, struct bytes text)
{
    static const char short_escapes[0x60] = {
        ['"'] = '"', ['\\'] = '\\', ['\n'] = 'n', ['\r'] = 'r', ['\t'] = 't'};
    while (text.len) {
        const uint32_t character = utf8_next(&text);
        if (character < COUNT_OF(short_escapes) && short_escapes[character]) {
            *out++ = '\\';
            *out++ = (uint8_t)short_escapes[character];
        } else if (character_is_control(character)) {
            out += snprintf((char *)out, LONGEST_ESCAPE + 1, "\\u%04x", (uint16_t)character);
        } else {
            out += utf8_format(out, character);
        }
    }
    return out;
}

static uint8_t *put_string(struct output *output, uint8_t *out, struct bytes text)
{
    out = reserve(output, out, text.len * LONGEST_ESCAPE + 2);
    *out++ = '"';
    const size_t plain = chunk_copy_until(out, text, needs_care);
    out = plain == text.len ? out + plain : put_escaped(out + plain, bytes_slice(text, plain, SIZE_MAX));
    *out++ = '"';
    return out;
}

/* Nearly every key is a short word, which is copied without measuring it first. */
static HOT_INLINE uint8_t *put_key(struct output *output, uint8_t *out, const char *key)
{
    static const bool is_word_byte[UINT8_MAX + 1] = {
        ['0' ... '9'] = true, ['_'] = true, ['a' ... 'z'] = true};
    out = reserve(output, out, 0);
    size_t length = 0;
    for (uint8_t byte; is_word_byte[byte = (uint8_t)key[length]] && length < SHORT_KEY; length++)
        out[1 + length] = byte;
    if (key[length])
        return put_string(output, out, bytes_of_text(key));
    out[0] = out[1 + length] = '"';
    return out + length + 2;
}

static uint8_t *put_hex(struct output *output, uint8_t *out, struct bytes bytes)
{
    out = reserve(output, out, 2 * bytes.len);
    out[0] = out[2 * bytes.len + 1] = '"';
    hex_format((char *)out + 1, bytes);
    return out + 2 * bytes.len + 2;
}

/* ---- Numbers ---- */

/* Of a number up to 2^63. */
static HOT_INLINE uint8_t *put_digits(uint8_t *out, uint64_t number)
{
    uint8_t *last = out;
    for (uint64_t power = 10; power <= number; power *= 10)
        last++;
    for (uint8_t *at = last; at > out; number /= 10)
        *at-- = (uint8_t)('0' + number % 10);
    *out = (uint8_t)('0' + number);
    return last + 1;
}

static HOT_INLINE uint8_t *put_int(uint8_t *out, int64_t number)
{
    if (number >= 0 && number < 10) {
        *out = (uint8_t)('0' + number);
        return out + 1;
    }
    *out = '-';
    return put_digits(out + (number < 0), number < 0 ? 0 - (uint64_t)number : (uint64_t)number);
}

/* Fractions are times and coordinates: six places, without trailing zeros. */
static uint8_t *put_real(uint8_t *out, double real)
{
    if (!(real > -9e12 && real < 9e12))
        return out + snprintf((char *)out, LONGEST_NUMBER, isfinite(real) ? "%.17g" : "null", real);
    const uint64_t millionths = (uint64_t)(int64_t)(fabs(real) * MILLION + 0.5);
    if (real < 0 && millionths)
        *out++ = '-';
    out = put_digits(out, millionths / MILLION);
    uint32_t fraction = (uint32_t)(millionths % MILLION);
    if (fraction)
        *out++ = '.';
    for (; fraction; fraction = fraction * 10 % MILLION)
        *out++ = (uint8_t)('0' + fraction * 10 / MILLION);
    return out;
}

/* ---- Values ---- */

static uint8_t *put_map(struct output *output, uint8_t *out, const struct value *map);
static uint8_t *put_list(struct output *output, uint8_t *out, const struct value *list);

/* The bracket takes the place of the last comma. */
static HOT_INLINE uint8_t *put_end(struct output *output, uint8_t *out, const struct value *parent,
                                   char bracket)
{
    out = reserve(output, out - (parent->first != NULL), 0);
    *out = (uint8_t)bracket;
    return out + 1;
}

static HOT_INLINE uint8_t *put_bool(uint8_t *out, bool truth)
{
    static const char words[2][8] = {"false", "true"};
    memcpy(out, words[truth], sizeof words[truth]);
    return out + strlen("false") - truth;
}

static HOT_INLINE uint8_t *put_value(struct output *output, uint8_t *out, const struct value *value)
{
    if (value->type == VALUE_TEXT)
        return put_string(output, out, value->bytes);
    if (value->type == VALUE_BOOL)
        return put_bool(out, value->number);
    if (value->type == VALUE_INT)
        return put_int(out, value->number);
    if (value->type == VALUE_MAP)
        return put_map(output, out, value);
    if (value->type == VALUE_BYTES)
        return put_hex(output, out, value->bytes);
    if (value->type == VALUE_LIST)
        return put_list(output, out, value);
    return value->type == VALUE_REAL ? put_real(out, value->real) : mempcpy(out, "null", strlen("null"));
}

static uint8_t *put_map(struct output *output, uint8_t *out, const struct value *map)
{
    *out++ = '{';
    for (const struct value *member = map->first; member; member = member->next) {
        out = put_key(output, out, member->key);
        *out++ = ':';
        out = put_value(output, out, member);
        *out++ = ',';
    }
    return put_end(output, out, map, '}');
}

static uint8_t *put_list(struct output *output, uint8_t *out, const struct value *list)
{
    *out++ = '[';
    for (const struct value *item = list->first; item; item = item->next) {
        out = reserve(output, out, 0);
        out = put_value(output, out, item);
        *out++ = ',';
    }
    return put_end(output, out, list, ']');
}

void value_write(struct writer *writer, const struct value *value)
{
    uint8_t *out = writer_extend(writer, SPARE_ROOM);
    struct output output = {writer, writer->buf.data + writer->buf.capacity - SPARE_ROOM};
    out = put_value(&output, out, value);
    writer->buf.len = (size_t)(out - writer->buf.data);
}

void value_write_line(struct writer *writer, const struct value *value)
{
    value_write(writer, value);
    writer_char(writer, '\n');
}

const char *value_json(struct arena *arena, const struct value *value)
{
    struct writer writer = writer_to_memory(arena);
    value_write(&writer, value);
    return buf_text(&writer.buf);
}
