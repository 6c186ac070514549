#include "lib/seq/plan/phrases.h"

#include "lib/base/words.h"
#include "lib/event/pattern.h"

enum {
    SHORTEST_DESCRIBED = 16, /* Bytes. */
};

enum depth {
    OUTSIDE,
    IN_PARENTHESES,
};

/* The payloads of the tests count upwards, so a few words say all of one. NULL for any other. */
static const char *counting_words(struct arena *arena, const struct value *data, enum depth depth)
{
    struct bytes bytes;
    struct error ignored;
    if (!value_bytes(arena, data, &bytes, &ignored) || bytes.len < SHORTEST_DESCRIBED)
        return NULL;
    for (size_t i = 1; i < bytes.len; i++)
        if (bytes.data[i] != (uint8_t)(bytes.data[i - 1] + 1))
            return NULL;
    return arena_printf(arena, "%02X %02X … %02X%s%zu bytes, counting up%s", bytes.data[0], bytes.data[1],
                        bytes.data[bytes.len - 1], depth ? ": " : " (", bytes.len, depth ? "" : ")");
}

/* An international number as people write it. NULL if the address has more to say. */
static const char *address_words(struct arena *arena, const struct value *address)
{
    const char *number = value_get_text(address, "number");
    return number && value_count(address) == 3 && text_is(value_get_text(address, "ton"), "international") &&
                   text_is(value_get_text(address, "npi"), "isdn")
               ? arena_printf(arena, "+%s", number)
               : NULL;
}

/* Names and numbers need no quotes; what a person reads or types keeps them. */
static bool is_bare(const char *key, const struct value *value)
{
    return value->type == VALUE_TEXT && value->text_len && !(key && text_ends(key, "text")) &&
           strspn(value->text, "abcdefghijklmnopqrstuvwxyzABCDEF0123456789_.+-*#") == value->text_len;
}

static const char *members_words(struct arena *arena, const struct value *fields, enum depth depth);
static const char *value_words(struct arena *arena, const char *key, const struct value *value,
                               enum depth depth);

static bool is_blank(const struct value *value)
{
    return value->type == VALUE_NULL || (value->type == VALUE_BOOL && !value_true(value)) ||
           (value->type == VALUE_TEXT && !value->text_len);
}

/* Whether all that the pattern takes is absent, off or empty. */
static bool takes_only_blanks(const struct value *pattern)
{
    const struct value *choices = value_get(pattern, "$one_of");
    VALUE_EACH (choice, choices)
        if (!is_blank(choice))
            return false;
    return choices != NULL;
}

static const char *choices_words(struct arena *arena, const char *key, const struct value *choices,
                                 const char *separator, enum depth depth)
{
    struct buf words = {.arena = arena};
    VALUE_EACH (choice, choices)
        buf_printf(&words, "%s%s",
                   !words.len     ? ""
                   : choice->next ? ", "
                                  : separator,
                   choice->type == VALUE_NULL ? "absent" : value_words(arena, key, choice, depth));
    return buf_text(&words);
}

static const char *operation_words(struct arena *arena, const char *key, const struct value *pattern,
                                   enum depth depth)
{
    const struct value *operation = pattern_operator(pattern), *lacked = value_get(operation, "$contains");
    const bool is_text = key && text_ends(key, "text");
    if (text_is(operation->key, "$any"))
        return is_text ? "any text" : "of any value";
    if (text_is(operation->key, "$one_of") || text_is(operation->key, "$range"))
        return choices_words(arena, key, operation, text_is(operation->key, "$range") ? " to " : " or ",
                             depth);
    if (text_is(operation->key, "$contains"))
        return arena_printf(arena, "%swith %s", is_text ? "a text " : "",
                            value_words(arena, key, operation, depth));
    if (!text_is(operation->key, "$not"))
        return pattern_words(arena, pattern);
    if (lacked)
        return arena_printf(arena, "%swithout %s", is_text ? "a text " : "",
                            value_words(arena, key, lacked, depth));
    if (takes_only_blanks(operation))
        return is_text ? "any text" : "of any value";
    return arena_printf(arena, "%s %s", is_text ? "anything but" : "other than",
                        value_words(arena, key, operation, depth));
}

static const char *value_words(struct arena *arena, const char *key, const struct value *value,
                               enum depth depth)
{
    const char *words =
        text_is(key, "data") ? counting_words(arena, value, depth) : address_words(arena, value);
    if (words)
        return words;
    if (value_is(value, VALUE_TEXT) && value->number >= 0) /* A decoded name. */
        return text_words(arena, value->text);
    if (is_bare(key, value))
        return value->text;
    if (pattern_operator(value))
        return operation_words(arena, key, value, depth);
    if (!value_first(value))
        return pattern_words(arena, value);
    if (value->type == VALUE_LIST && !value_first(value->first))
        return choices_words(arena, key, value, " and ", depth);
    return arena_printf(arena, depth ? "%s" : "(%s)", members_words(arena, value, IN_PARENTHESES));
}

static const char *members_words(struct arena *arena, const struct value *fields, enum depth depth)
{
    struct buf words = {.arena = arena};
    VALUE_EACH (field, fields) {
        const char *name = field->key ? text_words(arena, field->key) : NULL;
        const bool has_parts =
            value_is(field, VALUE_MAP) ? !pattern_operator(field) : value_first(value_first(field)) != NULL;
        if (words.len)
            buf_puts(&words, has_parts && depth ? "; " : ", ");
        if (!name)
            buf_puts(&words, value_words(arena, NULL, field, depth));
        else if (field->type == VALUE_NULL)
            buf_printf(&words, text_starts(name, "no ") ? "%s absent" : "no %s", name);
        else if (field->type == VALUE_BOOL || takes_only_blanks(field))
            buf_printf(&words, "%s%s", name, value_true(field) ? "" : " off");
        else
            buf_printf(&words, "%s%s %s", name, has_parts && depth ? ":" : "",
                       value_words(arena, field->key, field, depth));
    }
    return buf_text(&words);
}

const char *fields_words(struct arena *arena, const struct value *fields)
{
    return members_words(arena, fields, OUTSIDE);
}

const char *inner_fields_words(struct arena *arena, const struct value *fields)
{
    return members_words(arena, fields, IN_PARENTHESES);
}

const char *content_words(struct arena *arena, const char *key, const struct value *value)
{
    return value ? value_words(arena, key, value, OUTSIDE) : "nothing";
}

static void put_contents(struct buf *words, const struct value *settings);

static void put_records(struct buf *words, const struct value *records)
{
    size_t number = 0;
    VALUE_EACH (record, records) {
        buf_puts(words, number++ ? ", and " : "");
        if (text_is(record->key, "all"))
            buf_puts(words, "every record ");
        else
            buf_printf(words, "record %s ",
                       record->key ? record->key : arena_printf(words->arena, "%zu", number));
        buf_puts(words, record->type == VALUE_NULL ? "is empty" : record->type == VALUE_MAP ? "has " : "is ");
        if (record->type != VALUE_NULL)
            put_contents(words, record);
    }
}

static void put_contents(struct buf *words, const struct value *settings)
{
    struct arena *arena = words->arena;
    if (settings->type != VALUE_MAP || pattern_operator(settings)) {
        buf_puts(words, content_words(arena, NULL, settings));
        return;
    }
    VALUE_EACH (setting, settings) {
        const bool plain = value_first(setting) && !pattern_operator(setting);
        buf_puts(words, setting == settings->first ? "" : ", ");
        if (text_is(setting->key, "value") && plain)
            buf_puts(words, fields_words(arena, setting));
        else if (text_is(setting->key, "records") && plain)
            put_records(words, setting);
        else if (text_is(setting->key, "enable") || text_is(setting->key, "disable"))
            buf_printf(words, "service%s %s %sd", plural(value_count(setting)),
                       content_words(arena, NULL, setting), setting->key);
        else
            buf_printf(words, "%s %s", text_words(arena, setting->key),
                       content_words(arena, setting->key, setting));
    }
}

const char *files_words(struct arena *arena, const struct value *files)
{
    static const char usim[] = "MF/ADF.USIM/";
    struct buf words = {.arena = arena};
    VALUE_EACH (file, files) {
        buf_printf(&words, "%s%s", words.len ? "; " : "",
                   file->key + (text_starts(file->key, usim) ? strlen(usim) : 0));
        buf_puts(&words, file->type == VALUE_NULL ? " is absent" : value_first(file) ? ": " : " is present");
        if (value_first(file))
            put_contents(&words, file);
    }
    return buf_text(&words);
}
