#include "lib/cat/summary.h"

#include "lib/base/hex.h"
#include "lib/base/json.h"
#include "lib/base/tree.h"
#include "lib/base/utf8.h"
#include "lib/base/words.h"
#include "lib/coding/apdu.h"

enum {
    LONGEST_DETAIL = 48,
};

/* What tells most about a message, best first. Without a path, it is the object's first field. */
static const struct {
    const char *object, *path;
} details[] = {
    {"event_list"},
    {"text_string", "text"},
    {"text_string", "answer"},
    {"alpha_identifier", "text"},
    {"ussd_string", "text"},
    {"ss_string", "string"},
    {"url"},
    {"sms_tpdu", "text"},
    {"address", "number"},
    {"item_identifier"},
    {"location_status"},
    {"timer_identifier"},
    {"language"},
    {"tone"},
    {"at_command"},
    {"dtmf_string"},
    {"network_access_name"},
    {"file_list"},
};

static const struct value *first_field(const struct value *object)
{
    VALUE_EACH (field, object)
        if (!text_is(field->key, "name") && !text_is(field->key, "role") && !text_is(field->key, "cr") &&
            !text_is(field->key, "hex"))
            return field;
    return NULL;
}

/* A login or a password has no place in a summary. */
static const struct value *shown_object(const struct value *message, const char *name)
{
    VALUE_EACH (object, value_get(message, "objects"))
        if (text_is(value_get_text(object, "name"), name) &&
            !text_is(value_get_text(object, "role"), "login") &&
            !text_is(value_get_text(object, "role"), "password"))
            return object;
    return NULL;
}

static void add_words(struct buf *out, const struct value *value)
{
    if (value->type == VALUE_TEXT)
        buf_add(out, value->bytes);
    else if (value->type == VALUE_INT)
        buf_puts(out, value_json(out->arena, value));
    VALUE_EACH (item, value) {
        buf_puts(out, item == value->first ? "" : ", ");
        add_words(out, item);
    }
}

static bool add_detail(struct buf *line, const char *before, const struct value *value)
{
    struct buf words = {.arena = line->arena};
    if (value)
        add_words(&words, value);
    if (!words.len)
        return false;
    const char *quote = text_is(value->key, "text") ? "\"" : "";
    buf_printf(line, "%s%s", before, quote);
    struct bytes rest = buf_bytes(&words);
    for (size_t count = 0; rest.len && count < LONGEST_DETAIL; count++) {
        const uint32_t character = utf8_next(&rest);
        utf8_add(line, character < ' ' ? ' ' : character);
    }
    buf_printf(line, "%s%s", rest.len ? "…" : "", quote);
    return true;
}

/* The events, and the best of the other details. */
static void add_details(struct buf *line, const struct value *message, const char *before)
{
    for (size_t i = 0; i < COUNT_OF(details); i++) {
        const struct value *object = shown_object(message, details[i].object);
        if (!add_detail(line, before,
                        details[i].path ? value_path(object, details[i].path) : first_field(object)))
            continue;
        if (i > 0)
            return;
        before = " ";
    }
}

/* REFRESH and TIMER MANAGEMENT are several commands under one name. */
static bool add_operation(struct buf *line, const struct value *message)
{
    const struct value *qualifier = shown_object(message, "command_details");
    return text_is(value_get_text(message, "type"), "REFRESH")
               ? add_detail(line, " ", value_get(qualifier, "mode"))
               : add_detail(line, " ", value_get(qualifier, "action"));
}

static const char *title_of(const struct value *message)
{
    const char *type = value_get_text(message, "type");
    return text_is(value_get_text(message, "kind"), "response") ? "TERMINAL RESPONSE"
           : type                                               ? type
                                                                : "UNKNOWN MESSAGE";
}

const char *cat_summary(struct arena *arena, const struct value *message)
{
    struct buf line = {.arena = arena};
    const char *kind = value_get_text(message, "kind");
    buf_puts(&line, title_of(message));
    const struct value *result = text_is(kind, "response") ? first_field(shown_object(message, "result"))
                                                           : value_get(message, "result");
    if (add_detail(&line, ": ", result) && result->next && value_is(result->next, VALUE_TEXT))
        add_detail(&line, ", ", result->next);
    const bool operation = text_is(kind, "command") && add_operation(&line, message);
    add_details(&line, message, result || operation ? ", " : " ");
    add_detail(&line, ", ", value_get(shown_object(message, "timer_value"), "time"));
    return buf_text(&line);
}

static void write_title(struct writer *writer, struct arena *arena, const struct value *message, size_t size)
{
    const char *kind = value_get_text(message, "kind"), *type = value_get_text(message, "type");
    writer_styled(writer, STYLE_BOLD, title_of(message));
    if (text_is(kind, "response") && type) {
        writer_puts(writer, " to ");
        writer_styled(writer, STYLE_BOLD, type);
    }
    const char *what = text_is(kind, "command")    ? "proactive command, "
                       : text_is(kind, "envelope") ? "envelope, "
                                                   : "";
    writer_styled(writer, STYLE_DIM, arena_printf(arena, "  %s%zu byte%s", what, size, plural(size)));
    writer_char(writer, '\n');
}

static void write_apdu(struct writer *writer, struct arena *arena, const struct value *apdu, size_t indent)
{
    struct buf line = {.arena = arena};
    const struct value *data = value_get(apdu, "data"), *status = value_get(apdu, "status");
    if (value_get(apdu, "name"))
        buf_printf(&line, "in %s, class %02X, channel %d", value_get_text(apdu, "name"),
                   (uint32_t)value_get_int(apdu, "cla", 0), (int)value_get_int(apdu, "channel", 0));
    if (value_is(data, VALUE_BYTES))
        buf_printf(&line, "; reply %s", hex_text(arena, data->bytes));
    if (value_is(status, VALUE_BYTES))
        buf_printf(&line, "%sstatus %s (%s)", line.len ? "; " : "", hex_text(arena, status->bytes),
                   status_words(reply_status(status->bytes)));
    writer_spaces(writer, indent);
    writer_styled(writer, STYLE_DIM, buf_text(&line));
    writer_char(writer, '\n');
}

static bool is_in_title(const char *key)
{
    return text_is(key, "kind") || text_is(key, "type") || text_is(key, "apdu") || text_is(key, "problems");
}

/* The objects stand at the top level, beside whatever else the message has. */
void cat_write_tree(struct writer *writer, struct arena *arena, const struct value *message,
                    struct bytes bytes, size_t indent)
{
    static const char *const hidden[] = {"cr", "hex", NULL};
    struct value *body = value_add_list(arena, NULL, NULL);
    VALUE_EACH (member, message) {
        if (text_is(member->key, "objects"))
            VALUE_EACH (object, member)
                value_add_shared(arena, body, NULL, object);
        else if (!is_in_title(member->key))
            value_add_shared(arena, body, member->key, member);
    }
    writer_spaces(writer, indent);
    write_title(writer, arena, message, bytes.len);
    if (value_get(message, "apdu"))
        write_apdu(writer, arena, value_get(message, "apdu"), indent);
    tree_write(writer, arena, body,
               &(struct tree_view){.source = bytes,
                                   .problems = value_get(message, "problems"),
                                   .hidden = hidden,
                                   .lead = "tag and length",
                                   .indent = indent});
}
