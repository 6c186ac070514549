#include <math.h>
#include <stdio.h>
#include <string.h>

#include "lib/base/hex.h"
#include "lib/base/json.h"
#include "lib/base/utf8.h"

enum {
    LINE_WIDTH = 110,
    KNOWN_KEYS = 512,
    LONGEST_ESCAPE = 6,
    LONGEST_NUMBER = 32,
    SPARE_ROOM = 2 * LONGEST_NUMBER,
};

/* Writing JSON bounds every pipeline, so this file works on a bare pointer into the writer's buffer, and
 * makes sure of the room once for each value. */

COLD static uint8_t *make_room(struct writer *writer, const uint8_t *out, size_t count)
{
    writer->buf.len = (size_t)(out - writer->buf.data);
    uint8_t *fresh = writer_extend(writer, count);
    writer->buf.len -= count;
    return fresh;
}

static HOT_INLINE uint8_t *reserve(struct writer *writer, uint8_t *out, size_t count)
{
    return UNLIKELY(count > (size_t)(writer->buf.data + writer->buf.capacity - out))
               ? make_room(writer, out, count)
               : out;
}

static HOT_INLINE uint8_t *put(uint8_t *out, const void *bytes, size_t count)
{
    memcpy(out, bytes, count);
    return out + count;
}

typedef int8_t chunk __attribute__((vector_size(16)));
typedef uint64_t chunk_halves __attribute__((vector_size(16)));

static HOT_INLINE bool is_plain(chunk text)
{
    const chunk_halves special =
        (chunk_halves)((text < ' ') | (text == 0x7F) | (text == '"') | (text == '\\'));
    return !(special[0] | special[1]);
}

/* Copies the two ends of the text, which overlap unless it has just twice that size. */
#define COPY_ENDS(type, out, text, length, head, tail) \
    do { \
        type first, last; \
        memcpy(&first, text, sizeof first); \
        memcpy(&last, (text) + (length) - sizeof last, sizeof last); \
        memcpy(out, &first, sizeof first); \
        memcpy((out) + (length) - sizeof last, &last, sizeof last); \
        (head) = first; \
        (tail) = last; \
    } while (0)

/* Whether the copy is printable ASCII that needs no escape. */
static HOT_INLINE bool copy_plain(uint8_t *out, const uint8_t *text, size_t length)
{
    uint64_t head, tail;
    for (chunk part; length > sizeof part; text += sizeof part, out += sizeof part, length -= sizeof part) {
        memcpy(&part, text, sizeof part);
        memcpy(out, &part, sizeof part);
        if (!is_plain(part))
            return false;
    }
    if (length >= sizeof(uint64_t)) {
        COPY_ENDS(uint64_t, out, text, length, head, tail);
    } else if (length >= sizeof(uint32_t)) {
        COPY_ENDS(uint32_t, out, text, length, head, tail);
        head = tail = head << 32 | tail;
    } else if (length >= sizeof(uint16_t)) {
        COPY_ENDS(uint16_t, out, text, length, head, tail);
        head = tail = (head << 16 | tail) * 0x100000001;
    } else {
        head = tail = (length ? (*out = *text) : ' ') * 0x0101010101010101U;
    }
    return is_plain((chunk)(chunk_halves){head, tail});
}

__attribute__((noinline)) static uint8_t *put_escaped(uint8_t *out, struct bytes text)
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

static HOT_INLINE uint8_t *put_string(struct writer *writer, uint8_t *out, struct bytes text)
{
    out = reserve(writer, out, text.len * LONGEST_ESCAPE + SPARE_ROOM);
    *out++ = '"';
    out = copy_plain(out, text.data, text.len) ? out + text.len : put_escaped(out, text);
    *out++ = '"';
    return out;
}

/* A key as it is written, with its quotes. Only constants are kept: their address tells their text. */
struct known_key {
    const char *key;
    uint8_t length;
    uint8_t json[32];
};

static bool is_constant(const char *text)
{
    /* The linker's bounds of the program's code and constants. */
    extern const char program_start[] __asm__("__executable_start"),
        variables_start[] __asm__("__data_start");
    return (uintptr_t)text >= (uintptr_t)program_start && (uintptr_t)text < (uintptr_t)variables_start;
}

__attribute__((noinline)) static uint8_t *put_new_key(struct writer *writer, uint8_t *out, const char *key,
                                                      struct known_key *known)
{
    const struct bytes text = bytes_of_text(key);
    out = reserve(writer, out, text.len * LONGEST_ESCAPE + SPARE_ROOM);
    uint8_t *end = put_string(writer, out, text);
    if (known && is_constant(key) && (size_t)(end - out) <= sizeof known->json) {
        known->key = key;
        known->length = (uint8_t)(end - out);
        memcpy(known->json, out, known->length);
    }
    return end;
}

static HOT_INLINE uint8_t *put_key(struct writer *writer, uint8_t *out, const char *key)
{
    struct known_key *known =
        writer->known_keys ? &writer->known_keys[((uintptr_t)key * 0x9E3779B1U >> 16) % KNOWN_KEYS] : NULL;
    if (UNLIKELY(!known || known->key != key))
        return put_new_key(writer, out, key, known);
    out = reserve(writer, out, sizeof known->json + SPARE_ROOM);
    memcpy(out, known->json, sizeof known->json);
    return out + known->length;
}

static uint8_t *put_digits(uint8_t *out, uint64_t number)
{
    uint8_t *end = out + 1;
    for (uint64_t rest = number; rest >= 10; rest /= 10)
        end++;
    for (uint8_t *at = end; at > out; number /= 10)
        *--at = (uint8_t)('0' + number % 10);
    return end;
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
    const uint64_t millionths = (uint64_t)((real < 0 ? -real : real) * 1e6 + 0.5);
    if (real < 0 && millionths)
        *out++ = '-';
    uint8_t *point = put_digits(out, millionths / 1000000);
    out = put_digits(point, 1000000 + millionths % 1000000);
    *point = '.';
    while (out[-1] == '0')
        out--;
    return out - 1 == point ? point : out;
}

static uint8_t *put_children(struct writer *writer, uint8_t *out, const struct value *parent, bool spaced);

/* There is room for a number and its punctuation at `out`, and there is again afterwards. */
static HOT_INLINE uint8_t *put_value(struct writer *writer, uint8_t *out, const struct value *value,
                                     bool spaced)
{
    switch (value->type) {
    case VALUE_TEXT:
        return put_string(writer, out, value->bytes);
    case VALUE_BOOL:
        put(out, value->number ? "true " : "false", strlen("false"));
        return out + strlen("false") - (value->number != 0);
    case VALUE_INT:
        return put_int(out, value->number);
    case VALUE_REAL:
        return put_real(out, value->real);
    case VALUE_BYTES:
        out = reserve(writer, out, 2 * value->bytes.len + SPARE_ROOM);
        *out++ = '"';
        hex_format((char *)out, value->bytes);
        return put(out + 2 * value->bytes.len, "\"", 1);
    case VALUE_LIST:
    case VALUE_MAP:
        return put_children(writer, out, value, spaced);
    default:
        return put(out, "null", strlen("null"));
    }
}

static uint8_t *put_children(struct writer *writer, uint8_t *out, const struct value *parent, bool spaced)
{
    const bool is_map = parent->type == VALUE_MAP;
    *out++ = is_map ? '{' : '[';
    for (const struct value *child = parent->first; child; child = child->next) {
        if (is_map)
            out = put(put_key(writer, out, child->key), ": ", 2) - !spaced;
        else
            out = reserve(writer, out, SPARE_ROOM);
        out = put(put_value(writer, out, child, spaced), ", ", 2) - !spaced;
    }
    out = reserve(writer, out - (parent->first ? 1 + spaced : 0), SPARE_ROOM);
    *out++ = is_map ? '}' : ']';
    return out;
}

static void write_flat(struct writer *writer, const struct value *value, bool spaced)
{
    uint8_t *out = writer_extend(writer, SPARE_ROOM);
    out = put_value(writer, out, value, spaced);
    writer->buf.len = (size_t)(out - writer->buf.data);
}

void value_write(struct writer *writer, const struct value *value)
{
    write_flat(writer, value, false);
}

void value_write_line(struct writer *writer, const struct value *value)
{
    if (!writer->known_keys)
        writer->known_keys = ARENA_ARRAY(writer->buf.arena, struct known_key, KNOWN_KEYS);
    value_write(writer, value);
    writer_char(writer, '\n');
}

static bool fits_on_line(const struct value *value, size_t indent)
{
    struct arena arena = {0};
    struct writer trial = writer_to_memory(&arena);
    write_flat(&trial, value, true);
    const size_t width = indent + (value->key ? strlen(value->key) + 4 : 0) + trial.buf.len;
    arena_free(&arena);
    return width < LINE_WIDTH;
}

static void write_indented(struct writer *writer, const struct value *value, size_t indent)
{
    if (!value_first(value) || fits_on_line(value, indent)) {
        write_flat(writer, value, true);
        return;
    }
    const bool is_map = value->type == VALUE_MAP;
    writer_puts(writer, is_map ? "{\n" : "[\n");
    VALUE_EACH (child, value) {
        writer_spaces(writer, indent + 2);
        if (is_map) {
            write_flat(writer, &(struct value){.type = VALUE_TEXT, .bytes = bytes_of_text(child->key)}, true);
            writer_puts(writer, ": ");
        }
        write_indented(writer, child, indent + 2);
        writer_puts(writer, child->next ? ",\n" : "\n");
    }
    writer_spaces(writer, indent);
    writer_char(writer, is_map ? '}' : ']');
}

void value_write_indented(struct writer *writer, const struct value *value)
{
    write_indented(writer, value, 0);
    writer_char(writer, '\n');
}

const char *value_json(struct arena *arena, const struct value *value)
{
    struct writer writer = writer_to_memory(arena);
    value_write(&writer, value);
    return buf_text(&writer.buf);
}
