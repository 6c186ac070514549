#include "lib/cat/typed/typed.h"

#include <inttypes.h>

#include "lib/base/words.h"
#include "lib/cat/describe.h"
#include "lib/cat/short.h"
#include "lib/cat/typed/phrases.h"
#include "lib/cat/typed/spelling.h"
#include "lib/cat/typed/values.h"

enum {
    DRAFTS = 3,
};

/* ---- The type ---- */

/* Our name for the type or the event, or NULL. */
static const char *type_meant(struct arena *arena, const char *word)
{
    struct guess guess = {.arena = arena, .typed = word};
    const struct value *catalogue = cat_catalogue(arena);
    VALUE_EACH (entry, catalogue) {
        const char *name = value_get_text(entry, value_get(entry, "event") ? "event" : "type");
        guess_offer(&guess, name, name);
    }
    return guess.meaning;
}

bool typed_is_type(struct arena *arena, const char *word)
{
    const char *type = type_meant(arena, word);
    return type && likeness(arena, word, type) == ALIKE;
}

static struct value *message_of_type(struct arena *arena, const char *type)
{
    struct value *message = value_add_map(arena, NULL, NULL);
    const struct name *event = name_of_text(event_names, type);
    value_add_text(arena, message, "type", event ? "EVENT DOWNLOAD" : type);
    if (event)
        value_add_text(arena, message, "event", event->name);
    return message;
}

/* The words that may stand before a type. */
static const struct name kind_words[] = {
    {CAT_COMMAND, "command", "proactive command"},
    {CAT_RESPONSE, "response", "terminal response"},
    {CAT_RESPONSE, "tr"},
    {CAT_ENVELOPE, "envelope"},
    {CAT_ENVELOPE, "event", "event download"},
    {0},
};

/* The type in `display-text` or `type=display-text`, after such a word; or NULL. */
static const char *type_after_kind(struct arena *arena, const char *word)
{
    const struct setting setting = setting_of(arena, word);
    if (!*setting.rest)
        return type_meant(arena, word);
    return text_like(setting.key, "type") || name_meant(arena, kind_words, setting.key)
               ? type_meant(arena, setting.rest + 1)
               : NULL;
}

/* ---- The keys ---- */

static struct value *as_it_stands(struct arena *arena, const char *type, char *const *words, size_t count,
                                  struct error *error)
{
    struct value *message = message_of_type(arena, type);
    for (size_t i = 0; i < count; i++)
        if (!assignment_apply(arena, message, words[i], error))
            return NULL;
    return message;
}

/* Takes the keys of the layout that the draft selects. Returns whether objects of any other kind may follow.
 */
static bool survey(struct form *form, const struct value *draft, enum cat_kind kind)
{
    struct error ignored;
    struct encoder encoder = {.arena = form->arena, .out = {.arena = form->arena}, .error = &ignored};
    int code;
    if (!message_take_type(&encoder, draft, &kind, &code) || code < 0 || kind == CAT_PROFILE)
        return false;
    const struct layout *layout = short_layout(&encoder, kind, code, draft);
    layout = layout ? layout : layout_of(kind, code, (struct bytes){0});
    form->kind = kind;
    form->places = places_of(form->arena, layout, kind, (uint8_t)code);
    return layout->open;
}

/* The objects of the message inside a container have no keys of their own, so they go to `extra`. */
static void move_carried_objects(const struct form *form, struct value *message)
{
    struct value *extra = value_add_list(form->arena, NULL, NULL);
    for (struct value *member = message->first, *next; member; member = next) {
        next = member->next;
        const char *name = snake_case(form->arena, member->key);
        if (member->type != VALUE_MAP || !object_named(name) ||
            place_at(form->arena, form->places, member->key))
            continue;
        value_add_text(form->arena, member, "name", name);
        value_append(extra, NULL, value_remove(message, member->key));
    }
    if (value_count(extra))
        value_append(message, "extra", extra);
}

static bool is_value_alone(const struct form *form, const struct setting *setting)
{
    return !*setting->rest && !key_place(form, setting);
}

/* Values without a key come last, and fill what the others leave. */
static bool apply(const struct form *form, struct value *message, struct setting setting, bool last,
                  struct error *error)
{
    if (!phrase_spell_out(form, &setting, error))
        return false;
    if (is_value_alone(form, &setting) != last)
        return true;
    if (last)
        setting = phrase_of_value(form, message, setting);
    const char *path = key_path(form, &setting, error);
    return path && typed_assign(form, message, path, setting.rest, error);
}

/* Places every setting that it can, and reports the first that it cannot. */
static bool interpret(const struct form *form, struct value *message, struct error *error)
{
    struct error later;
    bool ok = true;
    for (int pass = 0; pass < 2; pass++)
        for (size_t i = 0; i < form->count; i++)
            ok &= apply(form, message, form->settings[i], pass == 1, ok ? error : &later);
    return ok;
}

/* A result makes it a response, and an event or a bearer then decides which objects it has. So each draft
 * tells the next one which keys there are. */
static struct value *interpreted(struct arena *arena, const char *type, char *const *words, size_t count,
                                 enum cat_kind kind, struct error *error)
{
    struct setting *settings = ARENA_ARRAY(arena, struct setting, count);
    for (size_t i = 0; i < count; i++)
        settings[i] = setting_of(arena, words[i]);
    struct form form = {arena, NULL, settings, count, type};
    struct value *message = message_of_type(arena, type);
    bool ok = false;
    for (size_t draft = 0; draft < DRAFTS; draft++) {
        const bool open = survey(&form, message, kind);
        message = message_of_type(arena, type);
        ok = interpret(&form, message, error);
        if (open && !value_get(message, "extra"))
            move_carried_objects(&form, message);
    }
    return ok ? message : NULL;
}

struct value *typed_message(struct arena *arena, char *const *words, size_t count, enum cat_kind kind,
                            struct error *error)
{
    const char *meant = type_meant(arena, words[0]), *type = meant ? meant : words[0];
    struct value *message = as_it_stands(arena, type, words + 1, count - 1, error);
    if (message && cat_encode(arena, message, kind, &(struct bytes){0}, error))
        return message;
    const struct name *kind_word = count > 1 ? name_meant(arena, kind_words, words[0]) : NULL;
    const char *second = kind_word ? type_after_kind(arena, words[1]) : NULL;
    if (!second)
        return interpreted(arena, type, words + 1, count - 1, kind, error);
    message = interpreted(arena, second, words + 2, count - 2, (enum cat_kind)kind_word->code, error);
    if (message && !value_get(message, "kind"))
        value_add_text(arena, message, "kind", cat_kind_name((enum cat_kind)kind_word->code));
    return message;
}

/* ---- Doubts ---- */

/* The standards and our reports print results in hex. */
static void doubt_result(struct arena *arena, const struct value *result, struct value *doubts)
{
    const char *text = value_text(value_is(result, VALUE_MAP) ? value_get(result, "general") : result);
    int64_t decimal, hex;
    if (!text || !text_number(text, &decimal) || !text_number(arena_printf(arena, "0x%s", text), &hex) ||
        decimal == hex || hex > UINT8_MAX || strpbrk(text, "xX"))
        return;
    const struct name *name = name_of_code(result_coding.fields->names, (uint32_t)hex);
    if (name)
        value_add_text(
            arena, doubts, NULL,
            arena_printf(arena, "result=%s is decimal, and gives 0x%02" PRIX64 "; for %s write result=0x%s",
                         text, (uint64_t)decimal, name->name, text));
}

struct value *typed_doubts(struct arena *arena, const struct value *message)
{
    struct value *doubts = value_add_list(arena, NULL, NULL);
    doubt_result(arena, value_get(message, "result"), doubts);
    const char *item = value_get_text(message, "items");
    if (item && strchr(item, ','))
        value_add_text(arena, doubts, NULL,
                       "a comma is part of an item's text; for several, write items=A items=B");
    return doubts;
}
