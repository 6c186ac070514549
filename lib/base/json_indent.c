/* JSON for files that people edit. */
#include "lib/base/json.h"

enum {
    LINE_WIDTH = 110,
    STEP = 2,
};

static void write_key(struct writer *writer, const struct value *parent, const struct value *child)
{
    if (parent->type != VALUE_MAP)
        return;
    value_write(writer, &(struct value){.type = VALUE_TEXT, .bytes = bytes_of_text(child->key)});
    writer_puts(writer, ": ");
}

static void write_on_one_line(struct writer *writer, const struct value *value)
{
    if (!value_first(value)) {
        value_write(writer, value);
        return;
    }
    writer_char(writer, value->type == VALUE_MAP ? '{' : '[');
    VALUE_EACH (child, value) {
        write_key(writer, value, child);
        write_on_one_line(writer, child);
        writer_puts(writer, child->next ? ", " : "");
    }
    writer_char(writer, value->type == VALUE_MAP ? '}' : ']');
}

static bool fits_on_line(const struct value *value, size_t indent)
{
    struct arena arena = {0};
    struct writer trial = writer_to_memory(&arena);
    write_on_one_line(&trial, value);
    const size_t width = indent + (value->key ? strlen(value->key) + strlen("\"\": ") : 0) + trial.buf.len;
    arena_free(&arena);
    return width < LINE_WIDTH;
}

static void write_indented(struct writer *writer, const struct value *value, size_t indent)
{
    if (!value_first(value) || fits_on_line(value, indent)) {
        write_on_one_line(writer, value);
        return;
    }
    writer_puts(writer, value->type == VALUE_MAP ? "{\n" : "[\n");
    VALUE_EACH (child, value) {
        writer_spaces(writer, indent + STEP);
        write_key(writer, value, child);
        write_indented(writer, child, indent + STEP);
        writer_puts(writer, child->next ? ",\n" : "\n");
    }
    writer_spaces(writer, indent);
    writer_char(writer, value->type == VALUE_MAP ? '}' : ']');
}

void value_write_indented(struct writer *writer, const struct value *value)
{
    write_indented(writer, value, 0);
    writer_char(writer, '\n');
}
