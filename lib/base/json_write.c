#include <math.h>
#include <string.h>

#include "lib/base/json.h"
#include "lib/base/utf8.h"

enum {
    LINE_WIDTH = 110,
};

static void write_special(struct writer *writer, uint32_t character)
{
    static const char *const escapes[0x60] = {
        ['"'] = "\\\"", ['\\'] = "\\\\", ['\n'] = "\\n", ['\r'] = "\\r", ['\t'] = "\\t",
    };
    uint8_t coded[4];
    if (character < COUNT_OF(escapes) && escapes[character])
        writer_puts(writer, escapes[character]);
    else if (character_is_control(character))
        writer_printf(writer, "\\u%04x", character);
    else
        writer_add(writer, (struct bytes){coded, utf8_format(coded, character)});
}

static void write_string(struct writer *writer, struct bytes text)
{
    writer_char(writer, '"');
    while (text.len) {
        size_t plain = 0;
        while (plain < text.len && text.data[plain] >= ' ' && text.data[plain] < 0x7F &&
               text.data[plain] != '"' && text.data[plain] != '\\')
            plain++;
        writer_add(writer, bytes_take(&text, plain));
        if (text.len)
            write_special(writer, utf8_next(&text));
    }
    writer_char(writer, '"');
}

/* Fractions are times and coordinates: six places, without trailing zeros. */
static void write_real(struct writer *writer, double real)
{
    if (!(real > -9e12 && real < 9e12)) {
        writer_printf(writer, isfinite(real) ? "%.17g" : "null", real);
        return;
    }
    const int64_t millionths = (int64_t)((real < 0 ? -real : real) * 1e6 + 0.5);
    if (real < 0 && millionths)
        writer_char(writer, '-');
    writer_int(writer, millionths / 1000000);
    int64_t rest = millionths % 1000000;
    if (rest)
        writer_char(writer, '.');
    for (int64_t unit = 100000; rest; rest %= unit, unit /= 10)
        writer_char(writer, (char)('0' + rest / unit));
}

static void write_scalar(struct writer *writer, const struct value *value)
{
    switch (value->type) {
    case VALUE_BOOL:
        writer_puts(writer, value->number ? "true" : "false");
        break;
    case VALUE_INT:
        writer_int(writer, value->number);
        break;
    case VALUE_REAL:
        write_real(writer, value->real);
        break;
    case VALUE_TEXT:
        write_string(writer, value->bytes);
        break;
    case VALUE_BYTES:
        writer_char(writer, '"');
        writer_hex(writer, value->bytes);
        writer_char(writer, '"');
        break;
    default:
        writer_puts(writer, "null");
    }
}

static void write_flat(struct writer *writer, const struct value *value, bool spaced)
{
    if (value->type < VALUE_LIST) {
        write_scalar(writer, value);
        return;
    }
    const bool is_map = value->type == VALUE_MAP;
    writer_char(writer, is_map ? '{' : '[');
    VALUE_EACH (child, value) {
        if (is_map) {
            write_string(writer, bytes_of_text(child->key));
            writer_add(writer, (struct bytes){(const uint8_t *)": ", 1U + spaced});
        }
        write_flat(writer, child, spaced);
        if (child->next)
            writer_add(writer, (struct bytes){(const uint8_t *)", ", 1U + spaced});
    }
    writer_char(writer, is_map ? '}' : ']');
}

void value_write(struct writer *writer, const struct value *value)
{
    write_flat(writer, value, false);
}

void value_write_line(struct writer *writer, const struct value *value)
{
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
            write_string(writer, bytes_of_text(child->key));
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
