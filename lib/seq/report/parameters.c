#include "lib/seq/report/parameters.h"

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/event/pattern.h"
#include "lib/seq/plan/phrases.h"
#include "lib/seq/plan/toolkit.h"
#include "lib/seq/report/fields.h"

struct describing {
    struct arena *arena;
    const struct value *step;
    bool expected; /* It is the terminal's message. */
};

/* With nothing beside it, a value needs no parentheses. */
static const char *words_alone(struct arena *arena, const char *key, const struct value *value)
{
    const char *words = content_words(arena, key, value);
    return *words == '(' ? inner_fields_words(arena, value) : words;
}

/* What the step says of an object or a field, in place of its value; NULL if that is compared as it is. */
static const char *rule_words(const struct describing *describing, const char *path, const char *key)
{
    const struct value *pattern = value_get(value_get(describing->step, "check"), path);
    if (value_lists(value_get(describing->step, "ignore"), path))
        return "of any value";
    return pattern ? words_alone(describing->arena, key, pattern) : NULL;
}

/* A flag that is off is named only where the terminal could get it wrong. */
static const char *fields_of(const struct describing *describing, const char *name,
                             const struct value *fields)
{
    struct arena *arena = describing->arena;
    const char *prefix = arena_printf(arena, "%s.", name);
    struct buf words = {.arena = arena};
    VALUE_EACH (field, fields) {
        const char *rule = rule_words(describing, path_join(arena, name, field->key), field->key);
        if (!rule && !describing->expected && field->type == VALUE_BOOL && !value_true(field))
            continue;
        const bool alone = value_count(fields) == 1 && field->type != VALUE_BOOL;
        buf_puts(&words, words.len ? ", " : "");
        if (rule)
            buf_printf(&words, "%s %s", text_words(arena, field->key), rule);
        else
            buf_puts(&words, alone ? words_alone(arena, field->key, field)
                                   : fields_words(arena, MAP_OF(arena, VALUE(field->key, field))));
    }
    VALUE_EACH (check, value_get(describing->step, "check"))
        if (text_starts(check->key, prefix) && !text_ends(check->key, ".cr") &&
            !value_get(fields, check->key + strlen(prefix)))
            buf_printf(&words, "%s%s", words.len ? ", " : "",
                       fields_words(arena, MAP_OF(arena, VALUE(check->key + strlen(prefix), check))));
    return buf_text(&words);
}

/* NULL for an object that says nothing new. */
static const char *object_words(const struct describing *describing, const struct value *object)
{
    struct arena *arena = describing->arena;
    struct value *fields = cat_object_fields(arena, object);
    const char *name = toolkit_object_key(object);
    if (text_is(name, "device_identities")) {
        const char *destination = value_get_text(fields, "destination");
        const bool channel_or_reader = destination && strchr(destination, '_');
        return channel_or_reader ? arena_printf(arena, "to %s", text_words(arena, destination)) : NULL;
    }
    if (text_is(name, "command_details") && describing->expected)
        return NULL;
    if (text_is(name, "command_details")) {
        const int number = (int)value_int(value_remove(fields, "number"), 1);
        const int qualifier = (int)value_int(value_remove(fields, "qualifier"), 0);
        value_remove(fields, "type");
        const char *meaning = fields_of(describing, name, fields);
        return arena_printf(arena, "%squalifier %02X%s%s",
                            number == 1 ? "" : arena_printf(arena, "number %d, ", number), qualifier,
                            *meaning ? ": " : "", meaning);
    }
    if (text_is(name, "result") && !value_get(value_get(describing->step, "check"), "result.general")) {
        value_remove(fields, "general");
        if (!fields->first || (value_count(fields) == 1 && value_get(fields, "additional")))
            return NULL;
    }
    const char *rule = rule_words(describing, name, NULL),
               *words = rule ? rule : fields_of(describing, name, fields);
    return arena_printf(arena, "%s%s%s%s", text_words(arena, name), *words ? ": " : "", words,
                        value_lists(value_get(describing->step, "may_omit"), name) ? "; it may be left out"
                                                                                   : "");
}

/* Of another message that would do as well, only what is new. */
static void add_objects(const struct describing *describing, struct value *phrases, const struct value *hex,
                        bool other)
{
    struct arena *arena = describing->arena;
    struct bytes bytes;
    const struct value *step =
        MAP_OF(arena, VALUE("kind", value_get(describing->step, "kind")), VALUE("hex", hex));
    VALUE_EACH (object, value_get(step_message(arena, step, "hex", &bytes), "objects")) {
        const char *words = object_words(describing, object);
        if (words && other)
            words = value_lists(phrases, words) ? NULL : arena_printf(arena, "or %s", words);
        if (words && !(other && value_lists(phrases, words)))
            value_add_text(arena, phrases, NULL, words);
    }
}

struct value *step_parameters(struct arena *arena, const struct value *step)
{
    const struct describing describing = {arena, step, value_get(step, "expected_hex") != NULL};
    struct value *phrases = value_add_list(arena, NULL, NULL);
    add_objects(&describing, phrases,
                value_get(step, text_is(value_get_text(step, "from"), "uicc") ? "hex" : "expected_hex"),
                false);
    VALUE_EACH (other, value_get(step, "other_hex"))
        add_objects(&describing, phrases, other, true);
    VALUE_EACH (name, value_get(step, "absent"))
        if (value_text(name))
            value_add_text(arena, phrases, NULL, arena_printf(arena, "no %s", text_words(arena, name->text)));
    return phrases;
}
