/* Fields as help for people. */
#include "lib/base/words.h"
#include "lib/coding/field.h"

enum {
    DEEPEST_FIELD = 4,
};

static bool is_list(const struct field *field)
{
    return field->kind == FIELD_LIST || field->kind == FIELD_BIT_LIST || (field->plain && field->fields) ||
           (field->codec && field->codec->list);
}

static void describe_values(struct buf *out, const struct field *field)
{
    if (field->plain && field->fields) {
        buf_puts(out, "a list, each ");
        field = field->fields;
    }
    if (field->names) {
        buf_puts(out, is_list(field) ? "any of " : "one of ");
        for (const struct name *name = field->names; name->name; name++)
            buf_printf(out, "%s%s", name == field->names ? "" : ", ", name->name);
    } else if (field->kind == FIELD_INT || field->kind == FIELD_BITS) {
        const uint64_t widest = field->mask ? field->mask >> __builtin_ctz(field->mask)
                                            : UINT64_MAX >> (64 - 8 * (field->size ? field->size : 1));
        buf_printf(out, "%u to %llu", field->min, (unsigned long long)(field->max ? field->max : widest));
    } else {
        static const char *const words[FIELD_HOOK + 1] = {[FIELD_FLAG] = "true or false",
                                                          [FIELD_BYTES] = "hex",
                                                          [FIELD_LIST] = "a list",
                                                          [FIELD_BIT_LIST] = "a list of bits"};
        const char *text = field->codec ? field->codec->help : words[field->kind];
        buf_puts(out, text ? text : "");
    }
    if (field->help)
        buf_printf(out, "%s%s", out->len ? "; " : "", field->help);
}

/* Choices repeat keys, and the first use of each stands for all. */
static bool is_listed(const struct value *rows, const char *key)
{
    VALUE_EACH (row, rows)
        if (text_is(value_get_text(row, "key"), key))
            return true;
    return false;
}

static void describe_fields(struct arena *arena, const struct field *fields, uint32_t depth,
                            struct value *rows)
{
    for (const struct field *field = fields; field && field->kind; field++) {
        const bool nests = field->key && field->fields && field->kind != FIELD_BITS;
        if (field->key && !is_listed(rows, field->key)) {
            struct value *row = value_add_map(arena, rows, NULL);
            struct buf takes = {.arena = arena};
            describe_values(&takes, field);
            value_add_text(arena, row, "key", field->key);
            value_add_text(arena, row, "takes", buf_text(&takes));
            if (is_list(field))
                value_add_bool(arena, row, "list", true);
            if (nests && !field->plain && depth < DEEPEST_FIELD)
                describe_fields(arena, field->fields, depth + 1, value_add_list(arena, row, "fields"));
        }
        if (!nests)
            describe_fields(arena, field->fields, depth, rows);
        for (const struct field_choice *choice = field->choices; choice && choice->fields; choice++)
            describe_fields(arena, choice->fields, depth, rows);
    }
}

void field_describe(struct arena *arena, const struct field *fields, struct value *rows)
{
    describe_fields(arena, fields, 0, rows);
}
