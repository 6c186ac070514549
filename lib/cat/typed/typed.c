#include "lib/cat/typed/typed.h"

#include <inttypes.h>

#include "lib/base/words.h"
#include "lib/cat/assignment.h"
#include "lib/cat/describe.h"
#include "lib/cat/short.h"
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

static struct setting setting_of(struct arena *arena, const char *word)
{
    size_t length = strcspn(word, "=");
    if (word[length] && length && word[length - 1] == ':')
        length--;
    return (struct setting){arena_copy(arena, word, length), word + length};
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

/* A draft has all the settings that could be placed; `ok` says whether that is all of them. */
static struct value *interpret(const struct form *form, const char *type, bool *ok, struct error *error)
{
    struct value *message = message_of_type(form->arena, type);
    *ok = true;
    for (size_t i = 0; i < form->count; i++) {
        struct error later, *report = *ok ? error : &later;
        const char *path = key_path(form, &form->settings[i], report);
        *ok &= path && typed_assign(form, message, path, form->settings[i].rest, report);
    }
    return message;
}

/* A result makes it a response, and an event or a bearer then decides which objects it has. So each draft
 * tells the next one which keys there are. */
static struct value *interpreted(struct arena *arena, const char *type, char *const *words, size_t count,
                                 enum cat_kind kind, struct error *error)
{
    struct setting *settings = ARENA_ARRAY(arena, struct setting, count);
    for (size_t i = 0; i < count; i++)
        settings[i] = setting_of(arena, words[i]);
    struct form form = {arena, NULL, settings, count};
    struct value *message = message_of_type(arena, type);
    bool ok = false;
    for (size_t draft = 0; draft < DRAFTS; draft++) {
        const bool open = survey(&form, message, kind);
        message = interpret(&form, type, &ok, error);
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
    return interpreted(arena, type, words + 1, count - 1, kind, error);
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
