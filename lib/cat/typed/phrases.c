#include "lib/cat/typed/phrases.h"

#include "lib/base/words.h"
#include "lib/cat/short.h"
#include "lib/cat/typed/spelling.h"

static struct setting setting_at(const struct form *form, const char *path, const char *value)
{
    return (struct setting){path, arena_printf(form->arena, "=%s", value)};
}

/* The one field, of the qualifier or the main one of an object, that has a value of this name; or NULL. */
static const char *field_with_value(const struct form *form, const char *word)
{
    struct guess guess = {.arena = form->arena, .typed = word};
    for (const struct place *place = form->places; place; place = place->next) {
        const bool in_qualifier = place->slot->object == OBJECT_command_details && place_is_outermost(place);
        if (!place->field ||
            !(slot_is_header(place->slot) ? in_qualifier : place_is_main(form->arena, place)))
            continue;
        const struct name *name = name_meant(form->arena, place_names(place), word);
        if (name)
            guess_offer(&guess, word, place->path);
    }
    return guess.meaning;
}

static bool has_field(const struct form *form, const char *name)
{
    for (const struct place *place = form->places; place; place = place->next)
        if (likeness(form->arena, name, place->name) == ALIKE)
            return true;
    return false;
}

/* "channel_2" for channel=2, and "card_reader_1" for reader=1; or NULL. */
static const char *numbered_device(const struct form *form, const struct setting *setting)
{
    if (*setting->rest != '=' || !text_number(setting->rest + 1, &(int64_t){0}) ||
        has_field(form, setting->key))
        return NULL;
    struct guess guess = {.arena = form->arena,
                          .typed = arena_printf(form->arena, "%s %s", setting->key, setting->rest + 1)};
    for (const struct name *device = device_names; device->name; device++)
        guess_offer(&guess, device->name, device->name);
    return guess.meaning;
}

static bool is_switch(const struct place *place)
{
    return place && (place->whole_object ? !object_main_key(place->slot->object)
                                         : place->field && place->field->kind == FIELD_FLAG);
}

bool phrase_spell_out(const struct form *form, struct setting *setting, struct error *error)
{
    const char *device = form->places ? numbered_device(form, setting) : NULL;
    if (device && form->kind != CAT_COMMAND)
        return FAIL(error, "'%s' names the destination of a command; this message has no such key",
                    setting->key);
    if (device) {
        *setting = setting_at(form, "destination", device);
        return true;
    }
    const bool alone = !*setting->rest && !is_switch(key_place(form, setting));
    const bool vague =
        *setting->rest == '=' && (text_like(setting->key, "type") || text_like(setting->key, "qualifier"));
    const char *word = alone ? setting->key : vague ? setting->rest + 1 : NULL;
    const char *path = word ? field_with_value(form, word) : NULL;
    if (path)
        *setting = setting_at(form, path, word);
    return true;
}

/* Not for the items of a menu, where a misspelt flag would become one more. */
struct setting phrase_of_value(const struct form *form, const struct value *message, struct setting word)
{
    for (const struct place *place = form->places; place && place->whole_object; place = place->next) {
        const char *main = object_main_key(place->slot->object);
        const struct value *given = value_get(message, place->path);
        if (main && place->slot->flags & (MANDATORY | ON_SUCCESS) && !(place->slot->flags & REPEATED) &&
            !slot_is_header(place->slot) && (!given || (given->type == VALUE_MAP && !value_get(given, main))))
            return setting_at(form, place->path, word.key);
    }
    return word;
}
