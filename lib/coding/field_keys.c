#include "lib/coding/field_keys.h"

#include <inttypes.h>

#include "lib/base/words.h"

enum {
    NAMES_LISTED = 8,
};

const char *field_first_key(const struct field *field)
{
    while (!field->key && field->fields && field->fields->kind)
        field = field->fields;
    return field->key ? field->key : "value";
}

struct key_use {
    const struct key_use *older;
    const struct value *map;
    const char *key;
};

const struct value *encoder_take(struct encoder *encoder, const struct value *map, const char *key)
{
    struct key_use *use = ARENA_NEW(encoder->arena, struct key_use);
    *use = (struct key_use){encoder->uses, map, key};
    encoder->uses = use;
    return value_get(map, key);
}

bool encoder_has_taken(const struct encoder *encoder, const struct value *map, const char *key)
{
    for (const struct key_use *use = encoder->uses; use; use = use->older)
        if (use->map == map && text_is(use->key, key))
            return true;
    return false;
}

bool encoder_check_keys(struct encoder *encoder, const struct value *map)
{
    VALUE_EACH (member, map) {
        if (encoder_has_taken(encoder, map, member->key))
            continue;
        struct suggestion suggestion = {.typed = member->key};
        for (const struct key_use *use = encoder->uses; use; use = use->older)
            if (use->map == map)
                suggestion_offer(&suggestion, use->key);
        return FAIL(encoder->error, "unknown key '%s'%s", member->key,
                    suggestion_hint(encoder->arena, &suggestion));
    }
    return true;
}

bool encoder_missing(struct encoder *encoder, const struct value *map, const char *key)
{
    struct suggestion suggestion = {.typed = key};
    VALUE_EACH (member, map)
        if (!encoder_has_taken(encoder, map, member->key))
            suggestion_offer(&suggestion, member->key);
    if (suggestion.best)
        return FAIL(encoder->error, "'%s' is missing; is '%s' meant to be it?", key, suggestion.best);
    return FAIL(encoder->error, "'%s' is missing", key);
}

static bool wrong_type(struct encoder *encoder, const char *key, const struct value *value,
                       enum value_type type)
{
    return FAIL(encoder->error, "%s: expected %s, not %s", key, value_type_words(type),
                value_type_words(value->type));
}

static bool unknown_name(struct encoder *encoder, const struct field *field, const char *text)
{
    struct suggestion suggestion = {.typed = text};
    struct buf known = {.arena = encoder->arena};
    for (size_t i = 0; field->names[i].name; i++) {
        suggestion_offer(&suggestion, field->names[i].name);
        if (i <= NAMES_LISTED)
            buf_printf(&known, "%s%s", i ? ", " : "; it takes ",
                       i < NAMES_LISTED ? field->names[i].name : "…");
    }
    return FAIL(encoder->error, "%s: unknown value '%s'%s", field->key, text,
                suggestion.best ? suggestion_hint(encoder->arena, &suggestion) : buf_text(&known));
}

bool encoder_number(struct encoder *encoder, const struct field *field, const struct value *value,
                    int64_t *out)
{
    const char *text = value_text(value);
    const struct name *name = text ? name_of_text(field->names, text) : NULL;
    if (name || value->type == VALUE_INT) {
        *out = name ? name->code : value->number;
        return true;
    }
    if (text && text_number(text, out))
        return true;
    return text && field->names ? unknown_name(encoder, field, text)
                                : wrong_type(encoder, field->key, value, VALUE_INT);
}

bool encoder_int(struct encoder *encoder, const struct field *field, const struct value *map, int64_t *out)
{
    const struct value *value = encoder_take(encoder, map, field->key);
    *out = field->preset;
    return value ? encoder_number(encoder, field, value, out)
                 : field->defaulted || encoder_missing(encoder, map, field->key);
}

bool encoder_text(struct encoder *encoder, const struct field *field, const struct value *map,
                  struct bytes *out)
{
    const struct value *value = encoder_take(encoder, map, field->key);
    *out = value_is(value, VALUE_TEXT) ? value->bytes : bytes_of_text("");
    if (!value)
        return field->defaulted || encoder_missing(encoder, map, field->key);
    return value->type == VALUE_TEXT || wrong_type(encoder, field->key, value, VALUE_TEXT);
}

bool encoder_in_range(struct encoder *encoder, const struct field *field, const struct value *map,
                      int64_t largest, int64_t *out)
{
    if (!encoder_int(encoder, field, map, out))
        return false;
    const bool named = *out >= 0 && *out <= largest && name_of_code(field->names, (uint32_t)*out);
    const int64_t min = field->min, max = field->max ? field->max : largest;
    if (!named && (*out < min || *out > max))
        return FAIL(encoder->error, "%s: %" PRId64 " is out of range (%" PRId64 " to %" PRId64 ")",
                    field->key, *out, min, max);
    return true;
}

bool encoder_flag(struct encoder *encoder, const struct value *value, int64_t *out)
{
    static const struct name words[] = {{0, "false"}, {0, "no"}, {0, "0"}, {1, "true"},
                                        {1, "yes"},   {1, "1"},  {0}};
    const struct name *word = value->type == VALUE_TEXT ? name_of_text(words, value->text) : NULL;
    *out = word ? word->code : value->number;
    return word || value->type == VALUE_BOOL || wrong_type(encoder, value->key, value, VALUE_BOOL);
}

bool encoder_list(struct encoder *encoder, const struct field *field, const struct value *map,
                  const struct value **list)
{
    *list = encoder_take(encoder, map, field->key);
    if (!*list)
        return field->defaulted || encoder_missing(encoder, map, field->key);
    if ((*list)->type != VALUE_LIST) {
        struct value *one = value_add_list(encoder->arena, NULL, NULL);
        value_add_shared(encoder->arena, one, NULL, *list);
        *list = one;
    }
    return true;
}
